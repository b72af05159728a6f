package regex

import (
	"regexp/syntax"
	"slices"
	"unicode"

	"github.com/concord-search/concord/internal/text/fold"
)

// maxFoldedRange is the longest range of a class whose members are folded one by one. Longer ones
// are whole scripts, which hold what their letters fold to.
const maxFoldedRange = 128

// foldLeaf returns what matches in loosely folded text where leaf would in the original.
func foldLeaf(leaf syntax.Regexp) *syntax.Regexp {
	switch leaf.Op {
	case syntax.OpLiteral:
		runes := slices.Clone(leaf.Rune)
		for i, r := range runes {
			// The parser represents all the cases of a letter by the lowest.
			// For iota, that is a combining mark.
			if r == '\u0345' {
				runes[i] = 'ι'
			}
		}
		return literal([]rune(fold.Loose.String(string(runes))))
	case syntax.OpCharClass:
		return foldClass(leaf.Rune)
	}
	return &leaf
}

func literal(runes []rune) *syntax.Regexp {
	if len(runes) == 0 {
		return &syntax.Regexp{Op: syntax.OpEmptyMatch}
	}
	return &syntax.Regexp{Op: syntax.OpLiteral, Rune: runes}
}

// foldClass makes [é] match e, and [^é] not match it. It leaves the large named classes alone:
// some letter of \pL folds to a space, and some symbol of \W to a letter.
func foldClass(ranges []rune) *syntax.Regexp {
	const maxRanges = 32
	negated := len(ranges) > 0 && ranges[len(ranges)-1] == unicode.MaxRune
	members := ranges
	if negated {
		members = complement(ranges)
	}
	var added []rune
	var longer []*syntax.Regexp // These are what members such as ß fold to.
	for pair := range slices.Chunk(members, 2) {
		for r := pair[0]; r <= pair[1] && pair[1]-pair[0] < maxFoldedRange && len(members) <= 2*maxRanges; r++ {
			if folded := []rune(fold.Loose.String(string(r))); len(folded) == 1 {
				added = append(added, folded[0], folded[0])
			} else if len(folded) > 1 {
				longer = append(longer, literal(folded))
			}
		}
	}
	class := &syntax.Regexp{Op: syntax.OpCharClass, Rune: merged(append(added, members...))}
	if negated {
		class.Rune = complement(class.Rune)
	} else if longer != nil {
		return &syntax.Regexp{Op: syntax.OpAlternate, Sub: append(longer, class)}
	}
	return class
}

// merged sorts ranges, and joins those that touch.
func merged(ranges []rune) (joined []rune) {
	for _, pair := range slices.SortedFunc(slices.Chunk(ranges, 2), func(a, b []rune) int { return int(a[0] - b[0]) }) {
		if last := len(joined) - 1; last > 0 && pair[0] <= joined[last]+1 {
			joined[last] = max(joined[last], pair[1])
		} else {
			joined = append(joined, pair...)
		}
	}
	return joined
}

func complement(ranges []rune) (others []rune) {
	var next rune
	for pair := range slices.Chunk(ranges, 2) {
		if next < pair[0] {
			others = append(others, next, pair[0]-1)
		}
		next = pair[1] + 1
	}
	if next <= unicode.MaxRune {
		others = append(others, next, unicode.MaxRune)
	}
	return others
}
