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

// LineMasks looks at the two halves of some text. It returns a bit for each CR or LF in the first and in the second,
// and one for each byte of the first that is not ASCII.
func LineMasks(text *[2 * Lanes]byte) (endsBefore, endsAfter, highBefore uint64) {
	return lineMasks(text)
}

func lineMasksPortable(text *[2 * Lanes]byte) (endsBefore, endsAfter, highBefore uint64) {
	for at := 0; at < Lanes; at += 8 {
		endsBefore |= highBits(lineEnds(text[at:])) << at
		endsAfter |= highBits(lineEnds(text[Lanes+at:])) << at
		highBefore |= highBits(binary.LittleEndian.Uint64(text[at:])) << at
	}
	return endsBefore, endsAfter, highBefore
}

// CountRunes is [utf8.RuneCount], several times as fast on valid text that is not all ASCII.
func CountRunes(text []byte) int {
	count := len(text)
	text = text[firstHigh(text):]
	if !validUTF8(text) {
		return count - len(text) + utf8.RuneCount(text)
	}
	for ; len(text) >= 8; text = text[8:] { // Each continuation byte is one that begins no character.
		word := binary.LittleEndian.Uint64(text)
		count -= bits.OnesCount64(word &^ (word << 1) & 0x8080808080808080)
	}
	for _, b := range text {
		if !utf8.RuneStart(b) {
			count--
		}
	}
	return count
}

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
