package position

import (
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
)

// A Place is an offset in a text with its line and column, both from 0. It is never
// inside a character or a CRLF, so counting can go on from it without looking back.
type Place struct{ Offset, Line, Column int64 }

// Advance moves p over text, which must not end inside a character or a CRLF.
func (p *Place) Advance(text []byte) {
	p.Offset += int64(len(text))
	if ends := simd.CountLineEnds(text); ends > 0 {
		p.Line += int64(ends)
		p.Column = 0
		text = text[LineStart(text, len(text)):]
	}
	p.Column += int64(simd.CountRunes(text))
}

// StepBack returns the nearest position at or up to 3 bytes before text[at] that is
// inside neither a character nor a CRLF.
func StepBack(text []byte, at int) int {
	if at > 0 && text[at] == '\n' && text[at-1] == '\r' {
		return at - 1
	}
	for start := at; start >= 0 && start > at-utf8.UTFMax; start-- {
		if utf8.RuneStart(text[start]) {
			if text[start] < utf8.RuneSelf {
				break
			}
			return start
		}
	}
	return at
}

// LineStart returns the position after the last CR or LF before at, or 0.
func LineStart(text []byte, at int) int { return simd.LastLineEnd(text[:at]) + 1 }

// LineEnd returns the position of the first CR or LF from at on, or len(text).
func LineEnd(text []byte, at int) int {
	at = min(at, len(text))
	return at + simd.FirstLineEnd(text[at:])
}
