package output

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

func startsWithMark(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return runeWidth(r) == 0
}

func displayWidth(text string) (columns int) {
	for _, r := range text {
		columns += runeWidth(r)
	}
	return columns
}

func runeWidth(r rune) int {
	const softHyphen, firstVowelJamo, lastJamo = 0xAD, 0x1160, 0x11FF
	switch {
	case r <= softHyphen:
		return 1
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf), firstVowelJamo <= r && r <= lastJamo:
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
