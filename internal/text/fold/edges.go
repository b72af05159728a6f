package fold

import (
	"unicode/utf8"
)

// maxMarks is how many marks on one letter are looked past to find that letter. It is the
// most that Unicode's stream-safe format allows.
const maxMarks = 30

// WordContext is how many bytes before and after a match [IsWholeWord] may look at.
const WordContext = (maxMarks + 1) * utf8.UTFMax

// IsWholeWord reports whether text[start:end] has the edge of a word at both ends.
func IsWholeWord(text []byte, start, end int) bool {
	isPlainEdge := func(at int) bool { return uint(at) < uint(len(text)) && text[at] < '0' } // Spaces and the usual punctuation sort before '0'.
	return (isPlainEdge(start-1) || MayStartWord(text, start)) && (isPlainEdge(end) || MayEndWord(text, end))
}

// MayStartWord reports whether a whole word may start at text[at].
func MayStartWord(text []byte, at int) bool {
	before, _ := utf8.DecodeLastRune(text[:at])
	return (!IsWordRune(before) || bordersUnspaced(text, at)) && !isInsideEncoding(text, at)
}

// MayEndWord reports whether a whole word may end before text[at].
func MayEndWord(text []byte, at int) bool {
	after, _ := utf8.DecodeRune(text[at:])
	return (!IsWordRune(after) || bordersUnspaced(text, at)) && !isInsideEncoding(text, at)
}

// isInsideEncoding reports whether at lies between two bytes of one character. Only a pattern that is
// not UTF-8 can start or end there.
func isInsideEncoding(text []byte, at int) bool {
	if at == len(text) || utf8.RuneStart(text[at]) {
		return false
	}
	for start := max(at-utf8.UTFMax+1, 0); start < at; start++ {
		if _, size := utf8.DecodeRune(text[start:]); start+size > at {
			return true
		}
	}
	return false
}

// bordersUnspaced reports whether at is just before a letter of a script without spaces, or
// just after one and its marks. There is no telling where the words of such a script end, so
// every letter counts as a word.
func bordersUnspaced(text []byte, at int) bool {
	if at > 0 && at < len(text) && text[at-1]|text[at] < utf8.RuneSelf {
		return false
	}
	after, _ := utf8.DecodeRune(text[at:])
	if class := ClassOf(after); class == Unspaced || class == Mark {
		return class == Unspaced
	}
	for range maxMarks + 1 {
		before, size := utf8.DecodeLastRune(text[:at])
		if class := ClassOf(before); class != Mark {
			return class == Unspaced
		}
		at -= size
	}
	return false
}
