package wordlist

import (
	"context"
	"slices"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/text/stem"
)

// ResolveStop returns a valid query with its StopLanguages turned into words of Stop, which is all that the rest of
// this package reads. The searcher is all the text, so that every shard leaves out the same words.
func ResolveStop(ctx context.Context, s api.Searcher, q api.WordQuery) (api.WordQuery, error) {
	words, err := stem.FunctionWords(q.StopLanguages, func() (*fuzzy.Dictionary, error) { return s.Dictionary(ctx) })
	q.Stop, q.StopLanguages = slices.Concat(q.Stop, words), nil
	return q, err
}
