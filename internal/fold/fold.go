// Package fold rewrites text so that what a reader takes for the same is the same
// bytes, and finds the way back from folded text to the original.
//
// Folding goes character by character. A byte that is not UTF-8 folds to itself.
// Texts that are equal under [Case] are equal under [Loose], which is why a sieve
// of loosely folded text serves every mode.
package fold

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"
)

// A Mode says which differences are ignored.
type Mode uint8

// The modes.
const (
	Exact Mode = iota // none
	Case              // Unicode simple case folding
	Loose             // case, accents, the forms of quotes and dashes, runs of white space
)

// LongestFold is the most bytes that one character folds to (U+FDFA).
const LongestFold = 33

// String returns s folded.
func (m Mode) String(s string) string { return string(m.Append(nil, []byte(s))) }

// Append appends the folded src to dst. A run at the end of dst carries on into src.
func (m Mode) Append(dst, src []byte) []byte {
	if m == Exact {
		return append(dst, src...)
	}
	dst, _ = m.appendUpTo(dst, src, 0, len(src), nil)
	return dst
}

// appendUpTo folds from src[at] to a character boundary at or soon after limit,
// which it returns. It tells t, unless that is nil, of each character that is not ASCII.
func (m Mode) appendUpTo(dst, src []byte, at, limit int, t *Text) ([]byte, int) {
	for at < limit {
		dst = slices.Grow(dst, limit-at+2*vectorSize)
		b := src[at]
		switch {
		case b >= utf8.RuneSelf:
			var size int
			dst, size = m.appendCharacter(dst, src[at:], t)
			at += size
		case len(src)-at >= vectorSize && binary.LittleEndian.Uint64(src[at:])&highBits == 0:
			read, written := m.foldASCII(dst[len(dst):cap(dst)], src[at:], limit-at, lastByte(dst))
			dst, at = dst[:len(dst)+written], at+read
		default:
			b = m.ascii(b)
			if !m.continuesRun(lastByte(dst), b) {
				dst = append(dst, b)
			}
			at++
		}
	}
	return dst, at
}

// appendCharacter folds the first character of src, which is not ASCII. There must
// be room in dst for a whole table entry.
func (m Mode) appendCharacter(dst, src []byte, t *Text) (_ []byte, size int) {
	r, size := utf8.DecodeRune(src)
	from, regular := len(dst), false
	if size == 1 {
		dst = append(dst, src[0])
	} else if e := m.lookUp(r); e.size() > entryBytes || m.continuesRun(lastByte(dst), e[0]) {
		dst, regular = append(dst, m.after(lastByte(dst), r)...), e.regular()
	} else {
		*(*entry)(dst[from:cap(dst)]) = *e
		dst, regular = dst[:from+e.size()], e.regular()
	}
	if t != nil {
		t.pieces[len(t.pieces)-1].ascii = false
		if !regular {
			t.markIrregular(from, len(dst))
		}
	}
	return dst, size
}

// after returns what r adds to folded text that ends in last.
func (m Mode) after(last byte, r rune) []byte {
	var folded []byte
	if e := m.lookUp(r); e.size() <= entryBytes {
		folded = e[:e.size()]
	} else {
		folded = m.character(r)
	}
	if len(folded) > 0 && m.continuesRun(last, folded[0]) {
		return folded[1:]
	}
	return folded
}

func (m Mode) continuesRun(last, b byte) bool {
	return b == last && m == Loose && (b == ' ' || b == '-')
}

func lastByte(text []byte) byte {
	if len(text) == 0 {
		return 0
	}
	return text[len(text)-1]
}
