// Package fold rewrites text so that what a reader takes for the same is the same bytes.
// A [Text] also knows the way back from folded text to the original.
//
// Folding goes character by character. The exceptions are that a run of spaces or dashes
// becomes one, and that three Cyrillic letters keep the mark that follows them. A byte that is
// not UTF-8 folds to itself, except that [Letters] drops it.
//
// Texts that are equal in one mode are equal in the later ones, which is why one sieve can
// serve them all. Package sieve names the two small exceptions.
package fold

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"
)

// A Mode says which differences are ignored.
type Mode uint8

// The modes. Each ignores all that the one before it does.
const (
	Exact   Mode = iota // Exact ignores nothing.
	Case                // Case ignores case, by Unicode simple case folding.
	Loose               // Loose ignores marks that people do not type, the forms of quotes and dashes, and runs of white space.
	Letters             // Letters ignores all that is not a letter, a digit or a mark.
)

// LongestFold is the most bytes that one character folds to (U+FDFA).
const LongestFold = 33

// String returns s folded.
func (m Mode) String(s string) string { return string(m.Append(nil, []byte(s))) }

// Append appends the folded src to dst. A run of spaces or dashes at the end of dst
// carries on into src. To fold a text in parts, cut it where [Boundary] says.
func (m Mode) Append(dst, src []byte) []byte {
	if m == Exact {
		return append(dst, src...)
	}
	dst, _ = m.appendUpTo(dst, src, 0, len(src), nil)
	return dst
}

// appendUpTo folds from src[at] to a character boundary at or soon after limit,
// and returns that boundary. Unless t is nil, it records in t which characters
// are irregular or uneven; the vector kernels take no such character.
func (m Mode) appendUpTo(dst, src []byte, at, limit int, t *Text) ([]byte, int) {
	for at < limit {
		dst = slices.Grow(dst, limit-at+2*vectorSize)
		b := src[at]
		var read, written int
		switch room := dst[len(dst):cap(dst)]; {
		case len(src)-at <= vectorSize:
		case b >= 0xE4:
			read = copyIdeographs(room, src[at:], limit-at)
			written = read
		case firstAlphabet <= b && b <= lastAlphabet:
			read, written = m.foldAlphabet(room, src[at:], limit-at, lastByte(dst))
		case binary.LittleEndian.Uint64(src[at:])&highBits == 0:
			read, written = m.foldASCII(room, src[at:], limit-at, lastByte(dst))
		}
		switch {
		case read > 0:
			dst = dst[:len(dst)+written]
			at += read
		case b >= utf8.RuneSelf:
			dst, read = m.appendCharacter(dst, src[at:], t)
			at += read
		default:
			if b := m.ascii(b); m.keeps(lastByte(dst), b) {
				dst = append(dst, b)
			}
			at++
		}
	}
	return dst, at
}

// leadOfAccents is the first byte of U+0300 to U+033F.
const leadOfAccents = 0xCC

// appendCharacter folds the first character of src, which is not ASCII. There must
// be room in dst for a whole table entry.
func (m Mode) appendCharacter(dst, src []byte, t *Text) (_ []byte, size int) {
	r, size := utf8.DecodeRune(src)
	from := len(dst)
	regular := false
	if size > 1 {
		e := m.lookUp(r)
		if e.size() > entryBytes || m.continuesRun(lastByte(dst), e[0]) {
			dst = append(dst, m.after(lastByte(dst), r)...)
		} else {
			*(*entry)(dst[from:cap(dst)]) = *e
			dst = dst[:from+e.size()]
		}

		if size < len(src) && src[size] == leadOfAccents && m >= Loose {
			next, _ := utf8.DecodeRune(src[size:])
			compose(dst[from:], next)
		}
		regular = e.regular()
	} else if m != Letters {
		dst = append(dst, src[0])
	}
	if t != nil {
		if size == 1 || len(dst)-from > size {
			t.strides[len(t.strides)-1].uneven = true
		}
		if !regular {
			t.setIrregular(from, len(dst))
		}
	}
	return dst, size
}

// keeps reports whether an ASCII byte, once folded, is added to folded text that ends in last.
func (m Mode) keeps(last, b byte) bool {
	if m == Letters {
		return IsWordRune(rune(b))
	}
	return !m.continuesRun(last, b)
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

// continuesRun reports whether b is dropped because it repeats a space or a dash.
func (m Mode) continuesRun(last, b byte) bool {
	return b == last && m == Loose && (b == ' ' || b == '-')
}

func lastByte(text []byte) byte {
	if len(text) == 0 {
		return 0
	}
	return text[len(text)-1]
}

// Boundary returns the first place from at on where text can be cut without changing how
// it folds: not inside a character, nor between a letter and the mark that it may keep.
func Boundary(text []byte, at int) int {
	for limit := at + utf8.UTFMax - 1; at < min(limit, len(text)) && !utf8.RuneStart(text[at]); {
		at++
	}
	at = min(at, len(text))
	if r, size := utf8.DecodeRune(text[at:]); r == '\u0306' || r == '\u0308' {
		at += size
	}
	return at
}

// ModeOf returns the mode that folds furthest among those that a query asks for.
func ModeOf(ignoreCase, loose, letters bool) Mode {
	switch {
	case letters:
		return Letters
	case loose:
		return Loose
	case ignoreCase:
		return Case
	}
	return Exact
}
