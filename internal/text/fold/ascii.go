package fold

import (
	"encoding/binary"
	"unicode/utf8"
)

// vectorSize is how far an ASCII kernel may read and write past its limit.
const vectorSize = 32

// looseASCII maps each ASCII character to its loosely folded form.
const looseASCII = "\x00\x01\x02\x03\x04\x05\x06\x07\x08     \x0e\x0f" +
	"\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f" +
	" !\"#$%&'()*+,-./0123456789:;<=>?" +
	"@abcdefghijklmnopqrstuvwxyz[\\]^_" +
	"'abcdefghijklmnopqrstuvwxyz{|}~\x7f"

// Classify returns two masks with a bit for each byte of text: one of the ASCII
// letters and digits, and one of the bytes that are not ASCII.
func Classify(text *[64]byte) (alphanumeric, high uint64) { return classify(text) }

// Symbols returns a mask of the bytes that are not ASCII letters, digits or
// spaces.
func Symbols(text *[64]byte) uint64 { return symbols(text) }

func symbolsPortable(text *[64]byte) uint64 {
	alphanumeric, _ := classifyPortable(text)
	var spaces uint64
	for i := 0; i <= 64-8; i += 8 {
		word := binary.LittleEndian.Uint64(text[i:])
		spaces |= between(word&^highBits, ' ', ' ') &^ word * gatherHighBits >> 56 << i
	}
	return ^(alphanumeric | spaces)
}

func lettersPortable(dst, src []byte, limit int) (read, written int) {
	for ; read < limit && src[read] < utf8.RuneSelf; read++ {
		dst[written] = looseASCII[src[read]]
		if IsWordRune(rune(src[read])) {
			written++
		}
	}
	return read, written
}

func (m Mode) ascii(b byte) byte {
	if m >= Loose || b-'A' < 26 {
		return looseASCII[b&0x7F]
	}
	return b
}

// foldASCII folds the start of src, whose first eight bytes are ASCII, into dst.
// It stops before any other byte, near the end of src, or at or soon after limit.
// The folded text so far ends in last.
func (m Mode) foldASCII(dst, src []byte, limit int, last byte) (read, written int) {
	switch m {
	case Loose:
		return loosen(dst, src, limit, last)
	case Letters:
		return letters(dst, src, limit)
	}
	read = lower(dst, src, limit)
	return read, read
}

func lowerPortable(dst, src []byte, limit int) (read int) {
	for ; read < limit && read+8 <= len(src); read += 8 {
		word := binary.LittleEndian.Uint64(src[read:])
		if word&highBits != 0 {
			break
		}
		binary.LittleEndian.PutUint64(dst[read:], word|between(word, 'A', 'Z')>>2)
	}
	return read
}

const (
	ones     = 0x0101010101010101
	highBits = 0x8080808080808080
	// Multiplying by gatherHighBits brings the high bits of the eight bytes together in the top one.
	gatherHighBits = 0x0002040810204081
)

// between sets the high bit of each byte of word that lies from low to high,
// inclusive. All the bytes must be ASCII.
func between(word uint64, low, high byte) uint64 {
	return (word + uint64(0x80-low)*ones) &^ (word + uint64(0x7F-high)*ones) & highBits
}

func classifyPortable(text *[64]byte) (alphanumeric, high uint64) {
	for i := 0; i <= 64-8; i += 8 {
		word := binary.LittleEndian.Uint64(text[i:])
		plain := word &^ highBits
		alphanumeric |= (between(plain|0x20*ones, 'a', 'z') | between(plain, '0', '9')) &^ word * gatherHighBits >> 56 << i
		high |= word & highBits * gatherHighBits >> 56 << i
	}
	return alphanumeric, high
}

func loosenPortable(dst, src []byte, limit int, last byte) (read, written int) {
	for ; read < limit && src[read] < utf8.RuneSelf; read++ {
		b := looseASCII[src[read]]
		dst[written] = b
		if !Loose.continuesRun(last, b) {
			written++
		}
		last = b
	}
	return read, written
}
