package cluster

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"sync"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/bridge"
	"github.com/concord-search/concord/internal/concordance"
)

// Words adds up every shard's tally of every word, so it is exact, and its cost grows with their number.
func (v *view) Words(ctx context.Context, q index.WordQuery) iter.Seq2[index.Word, error] {
	return sequence(func(emit func(index.Word) error) error {
		chosen, path, err := v.narrow(q.Document)
		if err := cmp.Or(q.Validate(), err); err != nil {
			return err
		}
		asked, replicas := q, v.replicas
		asked.Document, asked.Node.Document, asked.Node.Stats = nil, nil, nil
		if q.List == index.Frequencies { // the other lists compare the chosen documents with all
			replicas = chosen
		}
		var mu sync.Mutex
		sum := concordance.NewSum(ctx, bridge.WordQuery(&q))
		err = together(ctx, replicas, func(ctx context.Context, _ int, r *replica) error {
			own := question{Topic: askTallies, Words: &asked, Path: path}
			if !slices.Contains(chosen, r) {
				own.Path, own.Elsewhere = "", true
			}
			return r.each(ctx, own, func(a *answer) error {
				mu.Lock()
				defer mu.Unlock()
				return sum.Add(a.Tallies, a.Totals)
			})
		})
		if err == nil {
			err = sum.List(func(w concordance.Word) error { return emit(index.Word(w)) })
		}
		return errors.Join(err, sum.Close())
	})
}
