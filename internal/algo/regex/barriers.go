package regex

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A ByteSet has a bit for each byte.
type ByteSet [4]uint64

// Has reports whether b is in the set.
func (s *ByteSet) Has(b byte) bool { return s[b/64]>>(b%64)&1 != 0 }

// And removes the bytes that are not in other.
func (s *ByteSet) And(other *ByteSet) {
	for i := range s {
		s[i] &= other[i]
	}
}

// Last returns the position of the last byte of text that is in the set, or -1.
func (s *ByteSet) Last(text []byte) int {
	at := len(text) - 1
	for at >= 0 && !s.Has(text[at]) {
		at--
	}
	return at
}

// Next returns the position of the first byte of text from at on that is in the set, or len(text).
func (s *ByteSet) Next(text []byte, at int) int {
	for at < len(text) && !s.Has(text[at]) {
		at++
	}
	return at
}

// barriers returns the ASCII characters that no match of tree can hold.
func barriers(tree *syntax.Regexp, multiline bool) ByteSet {
	var taken ByteSet
	addTaken(&taken, tree)
	const lineEnds = 1<<'\n' | 1<<'\r'
	crosses := multiline && taken.Has('\n')
	taken[0] &^= lineEnds
	if crosses {
		taken[0] |= lineEnds
	}
	return ByteSet{^taken[0], ^taken[1]}
}

// addTaken adds the ASCII characters that some part of a tree can match.
func addTaken(s *ByteSet, re *syntax.Regexp) {
	add := func(low, high rune) {
		for r := low; r <= min(high, utf8.RuneSelf-1); r++ {
			s[r/64] |= 1 << (r % 64)
		}
	}
	switch re.Op {
	case syntax.OpAnyChar:
		add(0, unicode.MaxRune)
	case syntax.OpAnyCharNotNL:
		add(0, '\n'-1)
		add('\n'+1, unicode.MaxRune)
	case syntax.OpCharClass:
		for pair := range slices.Chunk(re.Rune, 2) {
			add(pair[0], pair[1])
		}
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			add(r, r)
			for other := unicode.SimpleFold(r); other != r && re.Flags&syntax.FoldCase != 0; other = unicode.SimpleFold(other) {
				add(other, other)
			}
		}
	}
	for _, sub := range re.Sub {
		addTaken(s, sub)
	}
}

// Opening returns the longest prefix of an expression whose matches hold the
// character b at most limit times, and the most times that they may hold it. It
// returns nil if there is no such prefix.
func Opening(tree *syntax.Regexp, b byte, limit int) (opening *syntax.Regexp, count int) {
	for tree.Op == syntax.OpCapture {
		tree = tree.Sub[0]
	}
	parts := []*syntax.Regexp{tree}
	if tree.Op == syntax.OpConcat {
		parts = tree.Sub
	}
	for i, part := range parts {
		more := countMost(part, b, limit+1)
		if count+more > limit {
			parts = parts[:i]
			break
		}
		count += more
	}
	if len(parts) == 0 {
		return nil, 0
	}
	return &syntax.Regexp{Op: syntax.OpConcat, Sub: parts}, count
}

// countMost returns the most times that a match may hold the character b,
// capped at many.
func countMost(re *syntax.Regexp, b byte, many int) (count int) {
	for _, sub := range re.Sub {
		if n := countMost(sub, b, many); re.Op == syntax.OpAlternate {
			count = max(count, n)
		} else {
			count += n
		}
	}
	switch re.Op {
	case syntax.OpLiteral:
		count = strings.Count(string(re.Rune), string(rune(b)))
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL, syntax.OpCharClass:
		var taken ByteSet
		if addTaken(&taken, re); taken.Has(b) {
			count = 1
		}
	case syntax.OpStar, syntax.OpPlus:
		count *= many
	case syntax.OpRepeat:
		if re.Max < 0 {
			return min(count, 1) * many
		}
		count *= re.Max
	}
	return min(count, many)
}
