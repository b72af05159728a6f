package simd

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// FirstHigh returns the position of the first byte from at on that is not ASCII, or len(text).
func FirstHigh(text []byte, at int) int { return at + firstHigh(text[at:]) }

// CountLineEnds returns how many LFs text has, and CRs that no LF follows.
func CountLineEnds(text []byte) int { return countLineEnds(text) }

// ValidUTF8 is [utf8.Valid], several times as fast on text that is not all ASCII.
func ValidUTF8(text []byte) bool { return validUTF8(text[firstHigh(text):]) }

func firstHighPortable(text []byte) (at int) {
	for ; at+8 <= len(text); at += 8 {
		if high := binary.LittleEndian.Uint64(text[at:]) & 0x8080808080808080; high != 0 {
			return at + bits.TrailingZeros64(high)/8
		}
	}
	for at < len(text) && text[at] < utf8.RuneSelf {
		at++
	}
	return at
}

func countLineEndsPortable(text []byte) int {
	ends := bytes.Count(text, []byte{'\n'})
	if first := bytes.IndexByte(text, '\r'); first >= 0 {
		ends += bytes.Count(text[first:], []byte{'\r'}) - bytes.Count(text[first:], []byte("\r\n"))
	}
	return ends
}
