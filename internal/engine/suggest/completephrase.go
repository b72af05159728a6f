package suggest

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/text/words"
)

// completionSample is how many occurrences of the start of a phrase decide which completions are counted.
const completionSample = 2000

// phrasesStarting returns the phrases that complete the last word of a prefix, or add one if it ends with a space.
// Only if the text has none with the punctuation that was typed does it take those with any other.
func (s *suggester) phrasesStarting(prefix string) (phrases []fuzzy.Word, err error) {
	for _, q := range []api.Query{s.loosely(completionSample), s.byLetters(completionSample)} {
		if phrases, err = s.phrasesFoundBy(q, prefix); err != nil || len(phrases) > 0 {
			break
		}
	}
	return phrases, err
}

func (s *suggester) phrasesFoundBy(q api.Query, prefix string) ([]fuzzy.Word, error) {
	tokens := tokenize(prefix)
	wantsNextWord := tokens[len(tokens)-1].gap != ""
	q.WholeWords = false
	var found tally
	err := s.eachMatch(q, []string{prefix}, func(_ int, m *api.Match) error {
		if before, _ := utf8.DecodeLastRuneInString(m.Before); tokens[0].word != "" && words.Joins(before) {
			return nil
		}
		after := m.After[:min(len(m.After), aroundSize)]
		if wantsNextWord && !strings.ContainsFunc(after, words.Joins) { // The next word is on the next line.
			var err error
			if after, err = read(m.Document, m.End, m.End+aroundSize); err != nil {
				return err
			}
		}
		// The match's last character goes with what follows it, which may start with an apostrophe.
		_, size := utf8.DecodeLastRuneInString(m.Text)
		rest := tokenize(m.Text[len(m.Text)-size:] + after)
		switch start := m.Text[:len(m.Text)-size]; {
		case !wantsNextWord:
			found.add(start + rest[0].word)
		case len(rest) > 1 && len(rest[0].word) <= size:
			found.add(start + rest[0].word + rest[0].gap + rest[1].word)
		}
		return nil
	})
	return found.usages(), err
}

// phrasesNearlyStarting returns the phrases whose last word has a start one edit from that of a prefix, likeliest first.
func (s *suggester) phrasesNearlyStarting(d *fuzzy.Dictionary, prefix string) (phrases []fuzzy.Word, _ error) {
	const wordsTried = 100 // Most of the likeliest words never follow the others.
	tokens := tokenize(prefix)
	last := len(tokens) - 1
	if tokens[last].gap != "" {
		return nil, nil
	}
	words, err := d.CompleteMistyped(tokens[last].word, math.MaxInt)
	if err != nil {
		return nil, err
	}
	var guesses []guess
	for _, word := range words {
		if word.Distance > 0 && len(guesses) < wordsTried {
			guesses = append(guesses, guess{text: replaced(tokens, last, word.Text), slip: word.Slip})
		}
	}
	p := &phrase{suggester: s}
	found, err := p.confirm(s.byLetters(completionSample), guesses)
	slices.SortStableFunc(found, byCost)
	for _, g := range found {
		phrases = append(phrases, fuzzy.Word{Text: g.text})
	}
	return phrases, err
}
