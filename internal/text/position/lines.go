package position

import (
	"bytes"
	"encoding/binary"
	"math/bits"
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
func LineStart(text []byte, at int) int {
	for ; at >= 8; at -= 8 {
		if ends := lineEnds(text[at-8:]); ends != 0 {
			return at - bits.LeadingZeros64(ends)/8
		}
	}
	for at > 0 && text[at-1] != '\n' && text[at-1] != '\r' {
		at--
	}
	return at
}

// lineEnds sets the high bit of each of eight bytes that is a CR or an LF.
func lineEnds(text []byte) uint64 {
	const ones, low7 = 0x0101010101010101, 0x7F7F7F7F7F7F7F7F
	word := binary.LittleEndian.Uint64(text)
	lf, cr := word^'\n'*ones, word^'\r'*ones
	return ^((lf&low7+low7|lf)&(cr&low7+low7|cr) | low7)
}

// LineEnd returns the position of the first CR or LF from at on, or len(text).
func LineEnd(text []byte, at int) int {
	const usualLine = 96 // Within this many bytes, setting up IndexByte costs more than it saves.
	for limit := min(at+usualLine, len(text)-8); at <= limit; at += 8 {
		if ends := lineEnds(text[at:]); ends != 0 {
			return at + bits.TrailingZeros64(ends)/8
		}
	}
	// The rest is searched in pieces. One IndexByte over all of it would be
	// quadratic for a text with only CRs.
	for ; at < len(text); at += 256 {
		piece := text[at:min(len(text), at+256)]
		feed := bytes.IndexByte(piece, '\n')
		if feed >= 0 {
			piece = piece[:feed]
		}
		if cr := bytes.IndexByte(piece, '\r'); cr >= 0 {
			return at + cr
		} else if feed >= 0 {
			return at + feed
		}
	}
	return len(text)
}
