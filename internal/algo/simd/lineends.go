package simd

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// FirstLineEnd returns the position of the first CR or LF, or len(text).
func FirstLineEnd(text []byte) int { return firstLineEnd(text) }

// LastLineEnd returns the position of the last CR or LF, or -1.
func LastLineEnd(text []byte) int { return lastLineEnd(text) }

// lineEnds sets the high bit of each of eight bytes that is a CR or an LF.
func lineEnds(text []byte) uint64 {
	const ones, low7 = 0x0101010101010101, 0x7F7F7F7F7F7F7F7F
	word := binary.LittleEndian.Uint64(text)
	lf, cr := word^'\n'*ones, word^'\r'*ones
	return ^((lf&low7+low7|lf)&(cr&low7+low7|cr) | low7)
}

func lastLineEndPortable(text []byte) int {
	at := len(text)
	for ; at >= 8; at -= 8 {
		if ends := lineEnds(text[at-8:]); ends != 0 {
			return at - 1 - bits.LeadingZeros64(ends)/8
		}
	}
	for at > 0 && text[at-1] != '\n' && text[at-1] != '\r' {
		at--
	}
	return at - 1
}

func firstLineEndPortable(text []byte) (at int) {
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
