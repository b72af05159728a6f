package regex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/ucd"
)

// The members of \w and \s. Each ends in a class, so that a hyphen after it begins no range.
const (
	wordMembers  = `_\pL\p{Nd}\pM`
	spaceMembers = `\t-\r\x{85}\pZ`
)

func parse(pattern string, options Options) (*syntax.Regexp, error) {
	flags := syntax.Perl &^ syntax.OneLine
	if options.IgnoreCase || options.Loose {
		flags |= syntax.FoldCase
	}
	// The pattern is parsed as it was typed first, so that an error quotes the user's own text.
	tree, err := syntax.Parse(pattern, flags)
	if wide := widenClasses(pattern); err == nil && !options.ASCII && wide != pattern {
		if tree, err = syntax.Parse(wide, flags); err != nil {
			return nil, errTooManyClasses
		}
	}
	switch {
	case err != nil:
		return nil, err
	case options.Loose:
		return mapLeaves(tree, foldLeaf), nil
	case options.Multiline:
		return mapLeaves(tree, joinCRLF), nil
	}
	return tree, nil
}

var errTooManyClasses = errors.New(`the expression is too large: it has too many of \w and \s; try --no-unicode`)

// widenClasses spells out \w, \s, \W and \S for every script. That must be done before parsing,
// which leaves no trace of how a class was written.
func widenClasses(pattern string) string {
	var wide strings.Builder
	for inClass := false; pattern != ""; {
		token := nextToken(pattern, inClass)
		pattern = pattern[len(token):]
		switch {
		case token == `\w` || token == `\s` || token == `\W` || token == `\S`:
			token = spellClass(token[1], inClass)
		case inClass:
			inClass = token != "]"
		default:
			inClass = token[0] == '['
		}
		wide.WriteString(token)
	}
	return wide.String()
}

// nextToken returns the start of a pattern that must be taken as one: an escape, a quotation,
// the opening of a class, a name such as [:alpha:], or else one byte.
func nextToken(pattern string, inClass bool) string {
	through := func(closer string) string {
		inner, _, closed := strings.Cut(pattern[2:], closer)
		if !closed {
			return pattern
		}
		return pattern[:2+len(inner)+len(closer)]
	}
	switch {
	case strings.HasPrefix(pattern, `\Q`):
		return through(`\E`)
	case pattern[0] == '\\':
		return pattern[:min(2, len(pattern))]
	case inClass && strings.HasPrefix(pattern, "[:") && strings.Contains(pattern[2:], ":]"):
		return through(":]")
	case !inClass && pattern[0] == '[': // A bracket that comes first in a class is a member.
		return pattern[:len(pattern)-len(strings.TrimPrefix(strings.TrimPrefix(pattern[1:], "^"), "]"))]
	}
	return pattern[:1]
}

// HasCapital reports whether a pattern has a capital letter that stands for itself.
func HasCapital(pattern string) bool {
	for pattern != "" {
		skipped := 0
		switch {
		case strings.HasPrefix(pattern, `\p{`), strings.HasPrefix(pattern, `\P{`), strings.HasPrefix(pattern, `\x{`):
			skipped = strings.IndexByte(pattern, '}')
		case strings.HasPrefix(pattern, `\p`), strings.HasPrefix(pattern, `\P`):
			skipped = len(`\pL`)
		case strings.HasPrefix(pattern, `\x`):
			skipped = len(`\xFF`)
		case pattern[0] == '\\':
			skipped = len(`\W`)
		case strings.HasPrefix(pattern, "(?"):
			skipped = strings.IndexAny(pattern, ":>)")
		}
		r, size := utf8.DecodeRuneInString(pattern)
		if ucd.IsUpper(r) {
			return true
		}
		pattern = pattern[min(max(skipped, size), len(pattern)):]
	}
	return false
}

func spellClass(letter byte, inClass bool) string {
	members, others := wordMembers, nonWordMembers
	if letter == 's' || letter == 'S' {
		members, others = spaceMembers, nonSpaceMembers
	}
	switch negated := letter < 'a'; {
	case inClass && negated:
		return others()
	case inClass:
		return members
	case negated:
		return "[^" + members + "]"
	}
	return "[" + members + "]"
}

// A class cannot be negated inside another, so there its ranges are listed.
var (
	nonWordMembers  = sync.OnceValue(func() string { return listOthers(wordMembers) })
	nonSpaceMembers = sync.OnceValue(func() string { return listOthers(spaceMembers) })
)

func listOthers(members string) string {
	class, _ := syntax.Parse("[^"+members+"]", syntax.Perl) // The members are our own constants, so this cannot fail.
	var list strings.Builder
	for pair := range slices.Chunk(class.Rune, 2) {
		fmt.Fprintf(&list, `\x{%x}-\x{%x}`, pair[0], pair[1])
	}
	return list.String()
}

// mapLeaves returns a copy of a tree in which each node without children has been through change.
func mapLeaves(re *syntax.Regexp, change func(leaf syntax.Regexp) *syntax.Regexp) *syntax.Regexp {
	if len(re.Sub) == 0 {
		return change(*re)
	}
	node := *re
	node.Sub = make([]*syntax.Regexp, len(re.Sub))
	for i, sub := range re.Sub {
		node.Sub[i] = mapLeaves(sub, change)
	}
	return &node
}

// joinCRLF lets \r\n match a line end, which the automata see as one \n.
func joinCRLF(leaf syntax.Regexp) *syntax.Regexp {
	if leaf.Op == syntax.OpLiteral && slices.Contains(leaf.Rune, '\r') {
		leaf.Rune = []rune(strings.ReplaceAll(string(leaf.Rune), "\r\n", "\n"))
	}
	return &leaf
}
