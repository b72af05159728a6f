package cluster

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/meaning"
	"github.com/concord-search/concord/internal/engine/rank"
)

// Rank makes one plan from the words of all the shards, and has each shard score with the statistics of all. A passage
// then has the score that one index would give it, so the best passages overall are among the best of each shard.
func (v *view) Rank(ctx context.Context, q api.RankQuery) (api.Ranking, error) {
	if _, _, err := v.narrow(q.Document); err != nil {
		return api.Ranking{}, err
	}
	if q.Meaning {
		return meaning.Rank(ctx, v, q)
	}
	return rank.Rank(ctx, v, &v.front.stems, q)
}

func newRankRequest(p *rank.Plan, q api.RankQuery) *rankRequest {
	return &rankRequest{Plan: p.Outline(), Scope: api.RankQuery{Globs: q.Globs, Filter: q.Filter, Limit: q.Limit, Workers: q.Workers, NoSieve: q.NoSieve}}
}

// Gather adds up the statistics of every shard.
func (v *view) Gather(ctx context.Context, p *rank.Plan, q api.RankQuery) (rank.Statistics, error) {
	sent := newRankRequest(p, q)
	sum := p.NoStatistics()
	var mu sync.Mutex
	err := together(ctx, v.replicas, func(ctx context.Context, _ int, r *replica) error {
		return r.each(ctx, request{Topic: topicStatistics, Rank: sent}, func(resp *response) error {
			mu.Lock()
			defer mu.Unlock()
			if resp.Statistics == nil || len(resp.Statistics.Occurrences) != len(sum.Occurrences) || len(resp.Statistics.DocumentFrequencies) != len(sum.DocumentFrequencies) {
				return errMalformed
			}
			sum.Add(*resp.Statistics)
			return nil
		})
	})
	return sum, err
}

// Best returns the best of the shards' best passages.
func (v *view) Best(ctx context.Context, p *rank.Plan, s rank.Statistics, q api.RankQuery) ([]api.Passage, error) {
	sent := request{Topic: topicRank, Rank: newRankRequest(p, q)}
	sent.Rank.Statistics = s
	return v.bestPassages(ctx, sent, q)
}

// Nearest returns the nearest of the shards' nearest passages. The front has asked the model, so they need not.
func (v *view) Nearest(ctx context.Context, d meaning.Description, q api.RankQuery) (ranking api.Ranking, err error) {
	scope := api.RankQuery{Globs: q.Globs, Filter: q.Filter, Limit: q.Limit, Workers: q.Workers, ByDocument: q.ByDocument}
	ranking.Passages, err = v.bestPassages(ctx, request{Topic: topicNearest, Nearest: &nearestRequest{d, scope}}, q)
	ranking.UnembeddedBytes = v.Info().UnembeddedBytes
	return ranking, err
}

// bestPassages sends a request to the shards that the query covers, and returns the best of their passages.
func (v *view) bestPassages(ctx context.Context, sent request, q api.RankQuery) ([]api.Passage, error) {
	replicas, path, err := v.narrow(q.Document)
	if err != nil {
		return nil, err
	}
	sent.Path = path
	each := make([][]api.Passage, len(replicas))
	err = together(ctx, replicas, func(ctx context.Context, i int, r *replica) error {
		return r.each(ctx, sent, func(resp *response) error {
			if resp.Passage == nil || resp.document == nil {
				return errMalformed
			}
			resp.Passage.Document = resp.document
			each[i] = append(each[i], *resp.Passage)
			return nil
		})
	})
	// The ties within a document come from one shard, and are in order already.
	all := slices.Concat(each...)
	slices.SortStableFunc(all, func(a, b api.Passage) int {
		return cmp.Or(cmp.Compare(b.Score, a.Score), strings.Compare(a.Document.Path, b.Document.Path))
	})
	return all[:min(len(all), q.Limit)], err
}
