package fold

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unicode/utf8"
)

// A Shortcut spares the search for one word most of the work of folding. It is for one goroutine.
//
// The word must be written in one alphabet, or in ideographs. Other characters
// then need no folding, so long as they are harmless: none is dropped, is a
// mark, or folds to a part of the word. No character changes its size, so no
// position has to be mapped back.
type Shortcut struct {
	mode     Mode
	word     []byte
	alphabet *alphabet // It is nil if the word is in ideographs.

	harmless [64]uint32 // A hash-indexed cache of the first three bytes of characters that were found harmless.
	buffer   []byte
}

// NewShortcut returns the Shortcut for a pattern that has been folded in mode, or nil if it has none.
func NewShortcut(mode Mode, folded []byte) *Shortcut {
	if mode != Case && mode != Loose || folded[0] < firstAlphabet {
		return nil
	}
	s := &Shortcut{mode: mode, word: folded}
	covered := 0
	scratch := make([]byte, len(folded)+1)
	if folded[0] > lastAlphabet {
		covered = copyIdeographs(scratch, append(slices.Clip(folded), 0), len(folded))
	} else if !bytes.ContainsFunc(folded, func(r rune) bool { return r < utf8.RuneSelf }) {
		s.alphabet = mode.alphabetOf(folded[0])
		covered, _ = Case.alphabetPortable(s.alphabet, scratch, folded, len(folded), 0)
	}
	if covered < len(folded) {
		return nil
	}
	return s
}

// Apply returns a text of the same size as original, which holds the folded
// word exactly where original matches it. The text is valid until the next
// call. Apply reports false if original must be folded after all.
func (s *Shortcut) Apply(original []byte) (text []byte, ok bool) {
	if s.alphabet == nil {
		return original, s.allHarmless(original)
	}
	s.buffer = slices.Grow(s.buffer[:0], len(original)+2*vectorSize)
	text = s.buffer[:cap(s.buffer)]
	for at := 0; at < len(original); {
		var read int
		if rest := original[at:]; len(rest) > vectorSize {
			read, _ = Case.alphabetKernel(s.alphabet, text[at:], rest, len(rest), 0)
		} else {
			read, _ = Case.alphabetPortable(s.alphabet, text[at:], rest, len(rest), 0)
		}
		if read == 0 {
			if !s.isHarmless(original[at:]) {
				return nil, false
			}
			_, read = utf8.DecodeRune(original[at:])
			clear(text[at : at+read])
		}
		at += read
	}
	return text[:len(original)], true
}

// allHarmless reports whether every character is harmless to a word in ideographs.
func (s *Shortcut) allHarmless(text []byte) bool {
	for {
		text = text[firstUnusual(text):]
		if len(text) == 0 {
			return true
		} else if !s.wasHarmless(text) && !s.isHarmless(text) {
			return false
		}
		text = text[1:]
	}
}

func (s *Shortcut) slotOf(text []byte) (slot *uint32, key uint32) {
	key = binary.LittleEndian.Uint32(text) << 8
	return &s.harmless[key*0x9E3779B1>>26], key
}

func (s *Shortcut) wasHarmless(text []byte) bool {
	if len(text) < 4 {
		return false
	}
	slot, key := s.slotOf(text)
	return *slot == key
}

// isHarmless reports whether the first character of text can neither be part of
// a match nor change one.
func (s *Shortcut) isHarmless(text []byte) bool {
	r, size := utf8.DecodeRune(text)
	if size == 1 {
		return true
	}
	folded := s.mode.after(0, r)
	first, _ := utf8.DecodeRune(folded)
	if len(folded) == 0 || ClassOf(first) == Mark || bytes.ContainsFunc(folded, func(r rune) bool { return bytes.ContainsRune(s.word, r) }) {
		return false
	}
	if size < 4 && len(text) >= 4 {
		slot, key := s.slotOf(text)
		*slot = key
	}
	return true
}
