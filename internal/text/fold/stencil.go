package fold

import (
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
)

// CaseStencil returns a stencil that fits some part of every text which a pattern matches in mode Case. So it finds
// the places that are worth folding. That part begins at most lead bytes into the match. The stencil is nil if it
// would fit too often to help.
//
// The part is the longest in which each character has the same size in all its cases. That leaves out k and s,
// for example, since the Kelvin sign and the long s fold to them.
func CaseStencil(pattern []byte) (_ *simd.Stencil, lead int) {
	var from, to int
	var ignored []byte
	for at, start := 0, 0; at < len(pattern); {
		r, size := utf8.DecodeRune(pattern[at:])
		differing, isEven := caseBits(r)
		ignored = append(ignored, differing[:size]...)
		at += size
		if !isEven {
			start = at
		} else if at-start > to-from {
			from, to = start, at
		}
	}
	if utf8.RuneCount(pattern[from:to]) < simd.FingerprintSize {
		return nil, 0
	}
	return simd.NewStencil(pattern[from:to], ignored[from:to]), utf8.RuneCount(pattern[:from]) * utf8.UTFMax
}

// caseBits returns the bits in which the cases of a character differ, and whether they all have its size.
func caseBits(r rune) (differing [utf8.UTFMax]byte, isEven bool) {
	var own [utf8.UTFMax]byte
	size := utf8.EncodeRune(own[:], r)
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		var encoded [utf8.UTFMax]byte
		if utf8.EncodeRune(encoded[:], other) != size {
			return differing, false
		}
		for i := range size {
			differing[i] |= own[i] ^ encoded[i]
		}
	}
	return differing, r != utf8.RuneError
}
