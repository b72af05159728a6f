package testkit

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

var (
	punctuation = strings.NewReplacer("‘", "'", "’", "'", "‚", "'", "‛", "'", "ʼ", "'", "′", "'", "´", "'", "`", "'",
		"“", `"`, "”", `"`, "„", `"`, "‟", `"`, "«", `"`, "»", `"`,
		"\u2010", "-", "\u2011", "-", "\u2012", "-", "\u2013", "-", "\u2014", "-", "\u2015", "-", "\u2212", "-")
	letters = strings.NewReplacer("ø", "o", "æ", "ae", "œ", "oe", "ł", "l", "đ", "d", "ð", "d", "ı", "i",
		"\u00ad", "", "\u200b", "", "\u200c", "", "\u200d", "", "\u2060", "", "\ufeff", "")
)

// LooseRune is the manual's rules for one character, written with no care for speed.
func LooseRune(r rune) string {
	folded := cases.Fold().String(norm.NFKD.String(punctuation.Replace(string(r))))
	return strings.Map(func(r rune) rune {
		switch {
		case 0x300 <= r && r <= 0x36F:
			return -1
		case unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Cherokee, r): // cases.Fold swaps the two cases of this script
			return unicode.ToLower(r)
		}
		return r
	}, letters.Replace(folded))
}

// CaseRune returns the least of the characters that differ from r only in case.
func CaseRune(r rune) string {
	orbit := []rune{r}
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		orbit = append(orbit, other)
	}
	return string(slices.Min(orbit))
}

// Fold applies rule to each character of text, joining runs of spaces and of dashes
// if asked. It returns where each folded byte came from, and then len(text).
func Fold(text string, rule func(rune) string, joinRuns bool) (folded string, origins []int) {
	var out []byte
	for at, r := range text {
		piece := rule(r)
		if _, size := utf8.DecodeRuneInString(text[at:]); r == utf8.RuneError && size == 1 {
			piece = text[at : at+1]
		}
		for _, b := range []byte(piece) {
			if !joinRuns || b != ' ' && b != '-' || len(out) == 0 || out[len(out)-1] != b {
				out, origins = append(out, b), append(origins, at)
			}
		}
	}
	return string(out), append(origins, len(text))
}
