package cluster

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"sync"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/wordlist"
)

// Words adds up every shard's tally of every word. So it is exact, and its cost grows with the number of distinct
// words.
func (v *view) Words(ctx context.Context, q api.WordQuery) iter.Seq2[api.Word, error] {
	return result.Sequence(ctx, func(emit func(api.Word) error) error {
		chosen, path, err := v.narrow(q.Document)
		if err := cmp.Or(q.Validate(), err); err != nil {
			return err
		}
		q, err := wordlist.ResolveStop(ctx, v, q)
		if err != nil {
			return err
		}
		sent := q
		replicas := v.replicas
		sent.Document, sent.Node.Document, sent.Node.Stats = nil, nil, nil
		sent.Node.Within = max(sent.Node.Within, 0)
		if q.List == api.Frequencies { // The other lists compare the chosen documents with all documents.
			replicas = chosen
		}
		var mu sync.Mutex
		sum := wordlist.NewSum(ctx, q)
		err = together(ctx, replicas, func(ctx context.Context, _ int, r *replica) error {
			own := request{Topic: topicTallies, Words: &sent, Path: path}
			if !slices.Contains(chosen, r) {
				own.Path = ""
				own.Elsewhere = true
			}
			return r.each(ctx, own, func(resp *response) error {
				mu.Lock()
				defer mu.Unlock()
				return sum.Add(resp.Tallies, resp.Totals)
			})
		})
		if err == nil {
			err = sum.List(emit)
		}
		return errors.Join(err, sum.Close())
	})
}
