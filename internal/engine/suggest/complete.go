package suggest

import (
	"cmp"
	"slices"

	"github.com/concord-search/concord/index/api"
)

// complete returns the most frequent words, or phrases, that start with prefix.
func (s *suggester) complete(prefix string) ([]api.Suggestion, error) {
	d, err := s.dictionary()
	if err != nil {
		return nil, err
	}
	words, err := d.Complete(prefix, s.candidates())
	if tokens := tokenize(prefix); err == nil && len(words) == 0 && tokens[0].gap != "" {
		words, err = s.phrasesStarting(prefix)
		words = words[:min(len(words), s.limit)]
	}
	if err != nil {
		return nil, err
	}
	guesses := make([]guess, len(words))
	for i, word := range words {
		guesses[i].text = word.Text
	}
	lists, err := s.counted([]string{prefix}, [][]guess{guesses})
	if err != nil {
		return nil, err
	}
	completions := lists[0]
	slices.SortStableFunc(completions, func(a, b api.Suggestion) int { return cmp.Compare(b.Count, a.Count) })
	return completions[:min(len(completions), s.limit)], nil
}
