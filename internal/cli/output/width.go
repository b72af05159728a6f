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
