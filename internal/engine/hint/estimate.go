package hint

import (
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
)

// isWorthEstimating reports whether so many patterns are better looked up than counted again. In a large index, a
// second count of a long list would take longer than the user's own.
func (in *inquiry) isWorthEstimating(patterns int) bool {
	const manyPatterns, largeText = 200, 128 << 20
	q := in.Query
	searcher, isIndexed := in.corpus.(api.Searcher)
	isPlain := q.Kind == api.Literal && !search.IsFiltered(&q) && q.Document == nil && in.conditions() == nil
	return isIndexed && isPlain && patterns >= manyPatterns && searcher.Info().TextBytes >= largeText
}

// countWholeWords is like count for a loose query, but takes the count of a word from the dictionary. So it misses
// the word inside a longer one.
func (in *inquiry) countWholeWords(q api.Query, texts []string) ([]int64, error) {
	d, err := in.corpus.Dictionary(in.ctx)
	if err != nil {
		return nil, err
	}
	counts := make([]int64, len(texts))
	var others []string
	var places []int // Each of the others has its place in texts.
	for i, text := range texts {
		word, err := d.Lookup(text)
		if err != nil {
			return nil, err
		}
		if counts[i] = word.Count; word.Count == 0 && !words.FitsStretch(text, fold.Loose) {
			others = append(others, text)
			places = append(places, i)
		}
	}
	found, err := in.count(q, others)
	for n, count := range found {
		counts[places[n]] = count
	}
	return counts, err
}
