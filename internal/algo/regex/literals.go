package regex

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/ucd"
)

// maxStrings bounds the alternatives that are spelled out, as for [0-9] or colou?r.
const maxStrings = 16

// A Need is a condition on the text of a match: it holds Literal, or meets All
// of some conditions, or Any of them. A nil Need is no condition. A Need may
// ask too little, never too much.
type Need struct {
	Literal  string
	All, Any []*Need
}

// NeedOf returns what every match of re needs, and whether that holds only up
// to case. The analysis is like that of RE2's prefilter and of Cox, "Regular
// Expression Matching with a Trigram Index" (2012).
func NeedOf(re *syntax.Regexp) (need *Need, ignoreCase bool) {
	a := new(analysis)
	need = a.of(re.Simplify()).need()
	return need, a.ignoreCase
}

// Best returns strings of which every match holds at least one, as long and as
// few as possible. It returns nil if there are none.
func (n *Need) Best() (best []string) {
	switch {
	case n == nil:
	case n.Literal != "":
		best = []string{n.Literal}
	case n.Any != nil:
		for _, option := range n.Any {
			best = append(best, option.Best()...)
		}
	default:
		for _, part := range n.All {
			if strings := part.Best(); best == nil || worth(strings) > worth(best) {
				best = strings
			}
		}
	}
	return best
}

// worth rates a set of alternatives for a prefilter. Longer strings rule out more, up to a
// point, and each further string costs a little.
func worth(strings []string) int {
	shortest := slices.MinFunc(strings, func(a, b string) int { return len(a) - len(b) })
	return 4*min(len(shortest), 12) - min(len(strings), maxStrings)
}

// facts are what is known of a subexpression: every string that it matches, if those are few,
// or else a Need.
type facts struct {
	strings []string
	needs   *Need
}

func exactly(strings ...string) facts { return facts{strings: strings} }

func (f facts) need() *Need {
	if f.strings == nil {
		return f.needs
	}
	options := make([]*Need, len(f.strings))
	for i, s := range f.strings {
		if s != "" {
			options[i] = &Need{Literal: s}
		}
	}
	return anyOf(options)
}

func anyOf(options []*Need) *Need {
	if slices.Contains(options, nil) {
		return nil
	}
	return &Need{Any: options}
}

func allOf(parts []*Need) *Need {
	parts = slices.DeleteFunc(parts, func(n *Need) bool { return n == nil })
	if len(parts) == 0 {
		return nil
	}
	return &Need{All: parts}
}

type analysis struct{ ignoreCase bool }

func (a *analysis) of(re *syntax.Regexp) facts {
	switch re.Op {
	case syntax.OpEmptyMatch, syntax.OpBeginLine, syntax.OpEndLine, syntax.OpBeginText, syntax.OpEndText,
		syntax.OpWordBoundary, syntax.OpNoWordBoundary:
		return exactly("")
	case syntax.OpLiteral:
		return a.literal(re.Rune, re.Flags&syntax.FoldCase != 0)
	case syntax.OpCharClass:
		return classFacts(re.Rune)
	case syntax.OpCapture:
		return a.of(re.Sub[0])
	case syntax.OpPlus:
		return facts{needs: a.of(re.Sub[0]).need()}
	case syntax.OpQuest:
		return alternatives([]facts{a.of(re.Sub[0]), exactly("")})
	case syntax.OpAlternate, syntax.OpConcat:
		subs := make([]facts, len(re.Sub))
		for i, sub := range re.Sub {
			subs[i] = a.of(sub)
		}
		if re.Op == syntax.OpConcat {
			return sequenceFacts(subs)
		}
		return alternatives(subs)
	}
	return facts{}
}

// isUnspellable is true of U+FFFD, which also matches any byte that is not UTF-8, and of a line
// feed, which matches any kind of line end.
func isUnspellable(r rune) bool { return r == utf8.RuneError || r == '\n' || !utf8.ValidRune(r) }

// literal returns the facts of a literal. If some of its characters cannot be
// searched for, a match needs the parts between them.
func (a *analysis) literal(runes []rune, ignoreCase bool) facts {
	isGap := func(r rune) bool { return isUnspellable(r) || ignoreCase && hasNewCase(r) }
	a.ignoreCase = a.ignoreCase || ignoreCase
	if !slices.ContainsFunc(runes, isGap) {
		return exactly(string(runes))
	}
	var parts []*Need
	for _, part := range strings.FieldsFunc(string(runes), isGap) {
		parts = append(parts, &Need{Literal: part})
	}
	return facts{needs: allOf(parts)}
}

func classFacts(ranges []rune) facts {
	var strings []string
	for pair := range slices.Chunk(ranges, 2) {
		for r := pair[0]; r <= pair[1]; r++ {
			if len(strings) == maxStrings || isUnspellable(r) {
				return facts{}
			}
			strings = append(strings, string(r))
		}
	}
	return exactly(strings...)
}

func alternatives(subs []facts) facts {
	var strings []string
	options := make([]*Need, len(subs))
	spelled := true
	for i, sub := range subs {
		options[i] = sub.need()
		strings = append(strings, sub.strings...)
		spelled = spelled && sub.strings != nil
	}
	if spelled && len(strings) <= maxStrings {
		return exactly(strings...)
	}
	return facts{needs: anyOf(options)}
}

// sequenceFacts joins the strings of neighbours for as long as they stay few.
func sequenceFacts(subs []facts) facts {
	var parts []*Need
	run := exactly("")
	for _, sub := range subs {
		switch {
		case sub.strings == nil:
			parts = append(parts, run.need(), sub.needs)
			run = exactly("")
		case len(run.strings)*len(sub.strings) > maxStrings:
			parts = append(parts, run.need())
			run = sub
		default:
			run = exactly(product(run.strings, sub.strings)...)
		}
	}
	if parts == nil {
		return run
	}
	return facts{needs: allOf(append(parts, run.need()))}
}

// product returns each string of lefts followed by each of rights.
func product(lefts, rights []string) (joined []string) {
	for _, left := range lefts {
		for _, right := range rights {
			joined = append(joined, left+right)
		}
	}
	return joined
}

// hasNewCase reports whether package regexp, which follows the toolchain's Unicode, knows
// a case of r that our folding does not. A search for the folded literal would miss it.
func hasNewCase(r rune) bool {
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		if ucd.SimpleFold(other) != ucd.SimpleFold(r) {
			return true
		}
	}
	return false
}
