package suggest

import (
	"cmp"
	"slices"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
)

// complete returns the most frequent words, or phrases, that start with prefix. If an edit is allowed, those
// with a start that is one edit away follow, likeliest first.
func (s *suggester) complete(prefix string) ([]api.Suggestion, error) {
	d, err := s.dictionary()
	if err != nil {
		return nil, err
	}
	words, err := d.Complete(prefix, s.candidates())
	isPhrase := len(words) == 0 && tokenize(prefix)[0].gap != ""
	if err == nil && isPhrase {
		words, err = s.phrasesStarting(prefix)
	}
	if err != nil {
		return nil, err
	}
	completions, err := s.countedWords(prefix, words)
	slices.SortStableFunc(completions, func(a, b api.Suggestion) int { return cmp.Compare(b.Count, a.Count) })
	if err == nil && len(completions) < s.limit && s.distance > 0 {
		var mistyped []api.Suggestion
		mistyped, err = s.completeMistyped(d, prefix, isPhrase)
		completions = append(completions, mistyped...)
	}
	return completions[:min(len(completions), s.limit)], err
}

// completeMistyped returns the completions that need one edit or another keyboard layout, likeliest first.
func (s *suggester) completeMistyped(d *fuzzy.Dictionary, prefix string, isPhrase bool) (_ []api.Suggestion, err error) {
	var words []fuzzy.Word
	if isPhrase {
		if words, err = s.phrasesNearlyStarting(d, prefix); err == nil && len(words) == 0 {
			words, err = s.phrasesStartingRetyped(d, prefix)
		}
		if err != nil {
			return nil, err
		}
	}
	suggestions, err := d.CompleteMistyped(prefix, s.candidates())
	if err != nil {
		return nil, err
	}
	for _, suggestion := range suggestions {
		// A single word completes what looks like a phrase only if signs such as ; were meant as letters.
		if suggestion.Distance > 1 || suggestion.Distance == 1 && !isPhrase {
			words = append(words, suggestion.Word)
		}
	}
	return s.countedWords(prefix, words)
}

// countedWords returns a suggestion for each of the first few words that a search finds.
func (s *suggester) countedWords(typed string, words []fuzzy.Word) ([]api.Suggestion, error) {
	guesses := make([]guess, min(len(words), s.candidates()))
	for i := range guesses {
		guesses[i].text = words[i].Text
	}
	lists, err := s.counted([]string{typed}, [][]guess{guesses})
	if err != nil {
		return nil, err
	}
	return lists[0], nil
}
