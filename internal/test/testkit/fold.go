package testkit

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/unicode/runenames"
)

// This file is the manual's rules of matching, step by step and with no care for speed. It
// shares no code or table with package fold.

var (
	singleQuotes = regexp.MustCompile("[‘’‚‛ʼ′´`\u05f3\u1fbd\u1fbf]")
	doubleQuotes = regexp.MustCompile("[“”„‟«»\u05f4]")
	dashes       = regexp.MustCompile("[\u2010-\u2015\u2212\u05be]")
	dropped      = regexp.MustCompile("[\u0300-\u036f\u0483-\u0487\u1ab0-\u1aff\u1dc0-\u1dff\ufe20-\ufe2f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7" +
		"\u0610-\u061a\u0640\u064b-\u065f\u0670\u06d6-\u06dc\u06df-\u06e8\u06ea-\u06ed" +
		"\u00ad\u061c\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufe00-\ufe0f\ufeff\U000e0100-\U000e01ef]")
	ownLetters = strings.NewReplacer("и\u0306", "й", "у\u0306", "ў", "і\u0308", "ї", "И\u0306", "Й", "У\u0306", "Ў", "І\u0308", "Ї")
	respelled  = strings.NewReplacer("ø", "o", "æ", "ae", "œ", "oe", "ł", "l", "đ", "d", "ð", "d", "ı", "i",
		"\u0671", "\u0627", "\u0649", "\u064a", "\u06cc", "\u064a", "\u06a9", "\u0643", "\u0629", "\u0647")

	looseRunes sync.Map
)

// LooseRune is loose folding for one character.
func LooseRune(r rune) string {
	known, _ := looseRunes.Load(r)
	if folded, ok := known.(string); ok {
		return folded
	}
	text := singleQuotes.ReplaceAllString(doubleQuotes.ReplaceAllString(dashes.ReplaceAllString(string(r), "-"), `"`), "'")
	for range 2 {
		text = cases.Fold().String(dropped.ReplaceAllString(ownLetters.Replace(norm.NFKD.String(text)), ""))
	}
	text = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsDigit(r):
			return '0' + digitValue(r)
		case unicode.Is(unicode.Cherokee, r): // cases.Fold swaps the two cases of this script
			return unicode.ToLower(r)
		}
		return r
	}, respelled.Replace(text))
	looseRunes.Store(r, text)
	return text
}

// digitValue reads the value of a decimal digit from its name in Unicode.
func digitValue(r rune) rune {
	words := strings.Fields(runenames.Name(r))
	return rune(slices.Index(strings.Fields("ZERO ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE"), words[len(words)-1]))
}

// IsWordRune reports whether r is a letter, a digit or a mark.
func IsWordRune(r rune) bool { return unicode.In(r, unicode.L, unicode.Nd, unicode.M) }

// CaseRune returns the least of the characters that differ from r only in case.
func CaseRune(r rune) string {
	orbit := []rune{r}
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		orbit = append(orbit, other)
	}
	return string(slices.Min(orbit))
}

// Fold applies rule to each character of text. If loose is set, it also joins runs of spaces
// and of dashes, and lets three letters keep their marks. It returns where each folded byte
// came from, and then len(text).
func Fold(text string, rule func(rune) string, loose bool) (folded string, origins []int) {
	var out []byte
	for at, r := range text {
		piece := rule(r)
		_, size := utf8.DecodeRuneInString(text[at:])
		if next, _ := utf8.DecodeRuneInString(text[at+size:]); r == utf8.RuneError && size == 1 {
			piece = text[at : at+1]
		} else if loose && (next == '\u0306' || next == '\u0308') {
			piece = strings.TrimSuffix(ownLetters.Replace(piece+string(next)), string(next))
		}
		for _, b := range []byte(piece) {
			if !loose || b != ' ' && b != '-' || len(out) == 0 || out[len(out)-1] != b {
				out, origins = append(out, b), append(origins, at)
			}
		}
	}
	return string(out), append(origins, len(text))
}

// FoldLetters is Fold for --letters.
func FoldLetters(text string) (folded string, origins []int) {
	loose, looseOrigins := Fold(text, LooseRune, true)
	var out []byte
	for at, r := range loose {
		// Stray bytes that meet when something between them is dropped make no letter.
		if size := utf8.RuneLen(r); IsWordRune(r) && looseOrigins[at] == looseOrigins[at+size-1] {
			out, origins = utf8.AppendRune(out, r), append(origins, looseOrigins[at:at+size]...)
		}
	}
	return string(out), append(origins, len(text))
}

const unspacedLetter = `[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}ーｰﾞﾟ〆]`

var (
	opensUnspaced = regexp.MustCompile(`^` + unspacedLetter)
	trailingMarks = regexp.MustCompile(`\pM{0,30}$`)
)

// IsWholeWord is the rule of -w.
func IsWholeWord(text string, start, end int) bool {
	isUnspaced := func(r rune) bool { return unicode.IsLetter(r) && opensUnspaced.MatchString(string(r)) }
	isEdge := func(at int, outside rune) bool {
		for first := max(at-3, 0); first < at; first++ {
			if r, _ := utf8.DecodeRuneInString(text[first:]); strings.HasPrefix(text[first:], string(r)) && first+len(string(r)) > at {
				return false
			}
		}
		if !IsWordRune(outside) {
			return true
		}
		after, _ := utf8.DecodeRuneInString(text[at:])
		base, _ := utf8.DecodeLastRuneInString(trailingMarks.ReplaceAllString(text[max(at-200, 0):at], ""))
		return isUnspaced(after) || isUnspaced(base) && !unicode.IsMark(after)
	}
	before, _ := utf8.DecodeLastRuneInString(text[:start])
	after, _ := utf8.DecodeRuneInString(text[end:])
	return isEdge(start, before) && isEdge(end, after)
}
