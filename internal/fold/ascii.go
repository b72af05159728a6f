package fold

import (
	"encoding/binary"
	"unicode/utf8"
)

// vectorSize is how far an ASCII kernel may read and write past its limit.
const vectorSize = 32

// looseASCII is the rules for the first 128 characters.
const looseASCII = "\x00\x01\x02\x03\x04\x05\x06\x07\x08     \x0e\x0f" +
	"\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f" +
	" !\"#$%&'()*+,-./0123456789:;<=>?" +
	"@abcdefghijklmnopqrstuvwxyz[\\]^_" +
	"'abcdefghijklmnopqrstuvwxyz{|}~\x7f"

func (m Mode) ascii(b byte) byte {
	if m == Loose || b-'A' < 26 {
		return looseASCII[b&0x7F]
	}
	return b
}

// foldASCII folds the start of src, whose first eight bytes are ASCII, into dst.
// It stops before any other byte, near the end of src, or at or soon after limit.
// The folded text so far ends in last.
func (m Mode) foldASCII(dst, src []byte, limit int, last byte) (read, written int) {
	if m == Loose {
		return loosen(dst, src, limit, last)
	}
	const ones = 0x0101010101010101
	for ; read < limit && read+8 <= len(src); read += 8 {
		word := binary.LittleEndian.Uint64(src[read:])
		if word&(0x80*ones) != 0 {
			break
		}
		upper := (word + (0x80-'A')*ones) &^ (word + (0x7F-'Z')*ones) & (0x80 * ones)
		binary.LittleEndian.PutUint64(dst[read:], word|upper>>2)
	}
	return read, read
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
