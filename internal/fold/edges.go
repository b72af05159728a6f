package fold

import (
	"unicode/utf8"

	"github.com/concord-search/concord/internal/ucd"
)

// A class says what part a character plays at the edge of a word.
type class uint8

const (
	outside  class = iota // neither letter, digit nor mark
	spaced                // a digit, or a letter of a script that puts spaces between words
	unspaced              // a letter of a script that does not
	mark
)

// maxMarks is how many marks on one letter are looked past to find that letter. It is the
// most that Unicode's stream-safe format allows.
const maxMarks = 30

// WordContext is how many bytes before and after a match [IsWholeWord] may look at.
const WordContext = (maxMarks + 1) * utf8.UTFMax

func classOf(r rune) class {
	switch {
	case ucd.IsLetter(r):
		if IsUnspaced(r) {
			return unspaced
		}
		return spaced
	case ucd.IsDigit(r):
		return spaced
	case ucd.IsMark(r):
		return mark
	}
	return outside
}

// IsWordRune reports whether r is a letter, a digit or a combining mark.
func IsWordRune(r rune) bool {
	if r < utf8.RuneSelf {
		return uint32(r|0x20-'a') < 26 || uint32(r-'0') < 10
	}
	return ucd.IsLetter(r) || ucd.IsMark(r) || ucd.IsDigit(r)
}

// IsUnspaced reports whether r is of a script that is written without spaces between words.
func IsUnspaced(r rune) bool {
	switch r {
	case 'ー', 'ｰ', 'ﾞ', 'ﾟ', '〆': // Unicode gives these no script, since more than one uses them
		return true
	}
	return ucd.InUnspacedScript(r)
}

// IsWholeWord reports whether text[start:end] has the edge of a word at both ends.
func IsWholeWord(text []byte, start, end int) bool {
	return MayStartWord(text, start) && MayEndWord(text, end)
}

// MayStartWord reports whether a whole word may start at text[at].
func MayStartWord(text []byte, at int) bool {
	before, _ := utf8.DecodeLastRune(text[:at])
	return !IsWordRune(before) || bordersUnspaced(text, at)
}

// MayEndWord reports whether a whole word may end before text[at].
func MayEndWord(text []byte, at int) bool {
	after, _ := utf8.DecodeRune(text[at:])
	return !IsWordRune(after) || bordersUnspaced(text, at)
}

// bordersUnspaced reports whether at is just before a letter of a script without spaces, or
// just after one and its marks. There is no telling where the words of such a script end, so
// every letter counts as one.
func bordersUnspaced(text []byte, at int) bool {
	if at > 0 && at < len(text) && text[at-1]|text[at] < utf8.RuneSelf {
		return false
	}
	after, _ := utf8.DecodeRune(text[at:])
	if class := classOf(after); class == unspaced || class == mark {
		return class == unspaced
	}
	for range maxMarks + 1 {
		before, size := utf8.DecodeLastRune(text[:at])
		if class := classOf(before); class != mark {
			return class == unspaced
		}
		at -= size
	}
	return false
}
