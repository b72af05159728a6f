package cluster

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/wordlist"
)

// Words adds up the shards' tallies of the words that may be in the list, so it is exact.
func (v *view) Words(ctx context.Context, q api.WordQuery) iter.Seq2[api.Word, error] {
	return result.Sequence(ctx, func(emit func(api.Word) error) error {
		_, _, err := v.narrow(q.Document)
		if err := cmp.Or(q.Validate(), err); err != nil {
			return err
		}
		q, err := wordlist.ResolveStop(ctx, v, q)
		if err != nil {
			return err
		}
		return wordlist.Several{
			Ask: func(q api.WordQuery, only wordlist.Selection, add func([][]byte, wordlist.Totals) error) error {
				return v.askTallies(ctx, q, only, add)
			},
			CanSelect: canSelect(v.replicas),
		}.List(ctx, q, emit)
	})
}

// canSelect reports whether all replicas are sure to understand a wordlist.Selection. That came in the same release
// as format 3 of the index, which an earlier server cannot open.
func canSelect(replicas []*replica) bool {
	const firstFormat = 3
	return !slices.ContainsFunc(replicas, func(r *replica) bool { return r.profile.Info.Format < firstFormat })
}

func (v *view) askTallies(ctx context.Context, q api.WordQuery, only wordlist.Selection, add func([][]byte, wordlist.Totals) error) error {
	chosen, path, err := v.narrow(q.Document)
	if err != nil {
		return err
	}
	q.Document, q.Node.Document, q.Node.Stats = nil, nil, nil
	q.Node.Within = max(q.Node.Within, 0)
	replicas := v.replicas
	if q.List == api.Frequencies { // The other lists compare the chosen documents with all documents.
		replicas = chosen
	}
	var mu sync.Mutex
	return together(ctx, replicas, func(ctx context.Context, _ int, r *replica) error {
		own := request{Topic: topicTallies, Words: &q, Selection: only, Path: path}
		if !slices.Contains(chosen, r) {
			own.Path = ""
			own.Elsewhere = true
		}
		return r.each(ctx, own, func(resp *response) error {
			mu.Lock()
			defer mu.Unlock()
			return add(resp.Tallies, resp.Totals)
		})
	})
}
