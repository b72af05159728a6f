package cluster

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/bridge"
	"github.com/concord-search/concord/internal/rank"
)

// Rank plans from the words of all the shards, and has each score by the statistics of all. A passage
// then has the score that one index would give it, and the best of all are among the best of each.
func (v *view) Rank(ctx context.Context, q index.RankQuery) (index.Ranking, error) {
	replicas, path, err := v.narrow(q.Document)
	if err := cmp.Or(q.Validate(), err); err != nil {
		return index.Ranking{}, err
	}
	dictionary, err := v.Dictionary(ctx)
	if err != nil {
		return index.Ranking{}, err
	}
	plan, err := rank.NewPlan(q.Text, q.Language, q.ByDocument, dictionary)
	if err != nil {
		return index.Ranking{}, err
	}
	scope := rank.Scope{Globs: q.Globs, Limit: cmp.Or(q.Limit, rank.DefaultLimit), Workers: q.Workers, NoSieve: q.NoSieve}
	asked := &rankQuestion{Plan: plan.Outline(), Scope: scope}
	asked.Statistics, err = v.gather(ctx, asked, plan.NoStatistics())
	if err != nil {
		return index.Ranking{}, err
	}
	passages, err := best(ctx, replicas, question{Topic: askRank, Path: path, Rank: asked})
	if err != nil {
		return index.Ranking{}, err
	}
	return bridge.Ranking(passages, plan.Corrections(asked.Statistics)).(index.Ranking), nil
}

// gather adds the statistics of every shard to sum.
func (v *view) gather(ctx context.Context, asked *rankQuestion, sum rank.Statistics) (rank.Statistics, error) {
	var mu sync.Mutex
	err := together(ctx, v.replicas, func(ctx context.Context, _ int, r *replica) error {
		return r.each(ctx, question{Topic: askStatistics, Rank: asked}, func(a *answer) error {
			mu.Lock()
			defer mu.Unlock()
			if a.Statistics == nil || len(a.Statistics.Occurrences) != len(sum.Occurrences) || len(a.Statistics.Holders) != len(sum.Holders) {
				return errMalformed
			}
			sum.Add(*a.Statistics)
			return nil
		})
	})
	return sum, err
}

func best(ctx context.Context, replicas []*replica, q question) ([]rank.Passage, error) {
	each := make([][]rank.Passage, len(replicas))
	err := together(ctx, replicas, func(ctx context.Context, i int, r *replica) error {
		return r.each(ctx, q, func(a *answer) error {
			if a.Passage == nil || a.document == nil {
				return errMalformed
			}
			a.Passage.Document = bridge.Stored(a.document)
			each[i] = append(each[i], *a.Passage)
			return nil
		})
	})
	// The ties within a document come from one shard, and are in order already.
	all := slices.Concat(each...)
	slices.SortStableFunc(all, func(a, b rank.Passage) int {
		return cmp.Or(cmp.Compare(b.Score, a.Score), strings.Compare(a.Document.Path, b.Document.Path))
	})
	return all[:min(len(all), q.Rank.Scope.Limit)], err
}
