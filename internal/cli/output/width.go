package output

import (
	"unicode"

	"golang.org/x/text/width"
)

// displayWidth returns the number of terminal columns that text takes, as the sum over its characters.
//
// It does not use rivo/uniseg, which measures grapheme clusters. That gives other widths for joined
// emoji and some other characters, and a concordance measures backwards from a match, a character at a time.
func displayWidth(text string) (columns int) {
	for _, r := range text {
		columns += runeWidth(r)
	}
	return columns
}

func runeWidth(r rune) int {
	const firstMark, firstDash, lastQuote, firstVowelJamo, lastJamo = 0x300, 0x2010, 0x2027, 0x1160, 0x11FF
	switch {
	case r < firstMark, firstDash <= r && r <= lastQuote:
		return 1
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf), firstVowelJamo <= r && r <= lastJamo:
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// keepStart returns as much of text as fits in some columns, with an ellipsis in place of the rest.
func keepStart(text string, columns int) string {
	if displayWidth(text) <= columns {
		return text
	} else if columns < 1 {
		return ""
	}
	for at, r := range text {
		if columns -= runeWidth(r); columns < 1 {
			text = text[:at]
			break
		}
	}
	return text + ellipsis
}

// keepEnd is like keepStart, but leaves out the start of text.
func keepEnd(text string, columns int) string {
	excess := displayWidth(text) - columns
	if excess <= 0 {
		return text
	}
	for at, r := range text {
		if excess < 0 && runeWidth(r) > 0 {
			return ellipsis + text[at:]
		}
		excess -= runeWidth(r)
	}
	return ellipsis
}
