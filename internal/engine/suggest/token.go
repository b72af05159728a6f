package suggest

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
)

// A token is a word, which may be empty, and the gap between it and the next word.
type token struct{ word, gap string }

func tokenize(text string) (tokens []token) {
	for text != "" {
		end := 0
		for end < len(text) {
			r, size := utf8.DecodeRuneInString(text[end:])
			next, _ := utf8.DecodeRuneInString(text[end+size:])
			if !words.Joins(r) && (end == 0 || !fold.IsApostrophe(r) || !words.Joins(next)) {
				break
			}
			end += size
		}
		gap := strings.IndexFunc(text[end:], words.Joins)
		if gap < 0 {
			gap = len(text) - end
		}
		tokens = append(tokens, token{text[:end], text[end : end+gap]})
		text = text[end+gap:]
	}
	return tokens
}

func isOneWord(tokens []token) bool { return len(tokens) == 1 && tokens[0].gap == "" }

// join is the reverse of tokenize.
func join(tokens []token) string {
	var text strings.Builder
	for _, t := range tokens {
		text.WriteString(t.word + t.gap)
	}
	return text.String()
}

// replaced returns the text of some tokens with another word in one place.
func replaced(tokens []token, place int, word string) string {
	return join(tokens[:place]) + word + tokens[place].gap + join(tokens[place+1:])
}

// mayBeMisspelled reports whether a word starts with a letter. One number is not taken for a mistyping of another.
func mayBeMisspelled(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.IsLetter(first)
}

// gapSlip returns the cost of typing one text for another that has the same letters.
func gapSlip(typed, meant string) (slip float64) {
	typedGaps, meantGaps := gapsOf(typed), gapsOf(meant)
	for i := range min(len(typedGaps), len(meantGaps)) {
		switch a, b := typedGaps[i], meantGaps[i]; {
		case a == b:
		case a != "" && b != "":
			slip += punctuationSlip
		case strings.Contains(a+b, " "):
			slip += spaceSlip
		default:
			slip += dashSlip
		}
	}
	return slip
}

// gapsOf returns what stands before each letter of a text, and after the last, loosely folded.
func gapsOf(text string) []string {
	gaps := []string{""}
	for _, r := range fold.Loose.String(text) {
		if fold.IsWordRune(r) {
			gaps = append(gaps, "")
		} else {
			gaps[len(gaps)-1] += string(r)
		}
	}
	return gaps
}

// isMostlySigns reports whether a text, such as C++, would be something else without its signs.
func isMostlySigns(text string) bool {
	balance := 0
	for _, r := range text {
		if fold.IsWordRune(r) {
			balance--
		} else if !unicode.IsSpace(r) {
			balance++
		}
	}
	return balance >= 0
}
