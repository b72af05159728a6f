// Package words says what the words of a text are, and counts them.
//
// A word is a run of letters, digits and marks, or two such runs with an
// apostrophe between. What no one would want as a spelling suggestion is left
// out: numbers, hashes, base64 and text in scripts that are written without
// spaces. Whether something is a word depends only on its stretch (stretch.go), so
// a text can be counted again to subtract it.
//
// A [Scanner] cuts a text into stretches, and a [Table] counts those. A [Tally]
// and a [Counter] count their words for the dictionary. [Tokens] and [Splitter]
// cut text without leaving anything out.
package words

import (
	"bytes"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/ucd"
)

const (
	maxRunSize = 120 // A longer run of bytes is not a word.
	base64Line = 60  // Encoders of base64 write lines of at least this length.
)

// Joins reports whether r can be part of a run. An invisible character does not
// split a word, except for the zero width space, which is there to do so.
func Joins(r rune) bool {
	const firstTibetan, lastTibetan = 0x0F00, 0x0FFF
	if fold.IsWordRune(r) {
		return r < 0x0E00 || !fold.IsUnspaced(r) && (r < firstTibetan || r > lastTibetan)
	}
	return r >= utf8.RuneSelf && r != zeroWidthSpace && fold.IsInvisible(r)
}

// eachWord yields the words of a stretch.
func eachWord(text []byte, yield func(word []byte)) {
	yieldVisible := func(word []byte) {
		if word := bytes.TrimFunc(word, fold.IsInvisible); len(word) > 0 {
			yield(word)
		}
	}
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		if !Joins(r) {
			at += size
			continue
		}
		before, beforeSize := utf8.DecodeLastRune(text[:at])
		end := runEnd(text, at)
		if !Joins(before) && end-at <= maxRunSize && !inBase64(text, at, end) {
			yieldVisible(text[at:end])
			if apostrophe := at - beforeSize; fold.IsApostrophe(before) && !fold.IsInvisible(r) {
				if start := runStart(text, apostrophe); start < apostrophe && end-start <= maxRunSize {
					yieldVisible(text[start:end])
				}
			}
		}
		at = end
	}
}

// runEnd and runStart give up once the run is too long to be a word.
func runEnd(text []byte, start int) int {
	end := start
	for end-start <= maxRunSize {
		r, size := utf8.DecodeRune(text[end:])
		if !Joins(r) {
			break
		}
		end += size
	}
	return end
}

func runStart(text []byte, end int) int {
	start := end
	for end-start <= maxRunSize {
		r, size := utf8.DecodeLastRune(text[:start])
		if !Joins(r) {
			break
		}
		start -= size
	}
	return start
}

func isBase64Sign(b byte) bool { return b == '+' || b == '/' }

// inBase64 reports whether a run is one of the pieces that + and / cut base64 into.
func inBase64(text []byte, start, end int) bool {
	if besideSign := start > 0 && isBase64Sign(text[start-1]) || end < len(text) && isBase64Sign(text[end]); !besideSign {
		return false
	}
	for start > 0 && end-start < base64Line && isInBase64(text[start-1]) {
		start--
	}
	for end < len(text) && end-start < base64Line && isInBase64(text[end]) {
		end++
	}
	return end-start >= base64Line && bytes.ContainsFunc(text[start:end], ucd.IsUpper)
}

// isPronounceable accepts utf8, x86 and getElementById, but not 0xff, a3f9c2 or dGhlIHF1.
func isPronounceable(word []byte) bool {
	var length, digits, numbers, humps int
	before := ' '
	for _, r := range string(word) {
		length++
		switch {
		case ucd.IsDigit(r):
			digits++
			if !ucd.IsDigit(before) {
				numbers++
			}
		case ucd.IsUpper(r) && ucd.IsLower(before):
			humps++
		}
		before = r
		if length == 1 && !ucd.IsLetter(r) {
			return false
		}
	}
	return length <= 48 && numbers <= 1 && digits <= 4 && (humps <= 1 || 4*(humps+numbers) <= length)
}
