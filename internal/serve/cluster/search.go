package cluster

import (
	"cmp"
	"context"
	"iter"
	"sync"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/result"
)

// A split is a query as it is sent to the shards. Any one shard may hold all the matches up to the end of the page, so
// the front applies the offset and the limit.
type split struct {
	request
	pager    *result.Pager
	replicas []*replica
}

func (v *view) split(t topic, q api.Query) (s split, err error) {
	if err := q.Validate(); err != nil {
		return s, err
	}
	s.pager = result.NewPager(&q)
	s.replicas, s.Path, err = v.narrow(q.Document)
	q.Offset, q.Limit = 0, s.pager.End()
	q.Document, q.Stats = nil, nil
	q.Within = max(q.Within, 0) // To a shard, 0 is [api.Touching].
	s.Topic = t
	s.Query = &q
	return s, err
}

func (s *split) has(pattern int) bool { return 0 <= pattern && pattern < len(s.Query.Patterns) }

func (v *view) Search(ctx context.Context, q api.Query) iter.Seq2[api.Match, error] {
	return result.Sequence(ctx, func(emit func(api.Match) error) error {
		s, err := v.split(topicSearch, q)
		if err != nil {
			return err
		}
		return merge(ctx, s.replicas, s.request, func(resp *response) (err error) {
			if resp.Match == nil || !s.has(resp.Match.Pattern) {
				return errMalformed
			}
			resp.Match.Document = resp.document
			if s.pager.Take(resp.Match.Pattern, 1) > 0 {
				err = emit(*resp.Match)
			}
			return cmp.Or(err, s.pager.Err())
		})
	})
}

func (v *view) Count(ctx context.Context, q api.Query) ([]int64, error) {
	s, err := v.split(topicCount, q)
	if err != nil {
		return nil, err
	}
	var mu sync.Mutex
	counts := make([]int64, len(q.Patterns))
	err = together(ctx, s.replicas, func(ctx context.Context, _ int, r *replica) error {
		return r.each(ctx, s.request, func(resp *response) error {
			if len(resp.Counts) != len(counts) {
				return errMalformed
			}
			mu.Lock()
			defer mu.Unlock()
			for pattern, count := range resp.Counts {
				counts[pattern] += s.pager.Take(pattern, count)
			}
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	return counts, nil
}

func (v *view) CountByDocument(ctx context.Context, q api.Query) iter.Seq2[api.DocumentCount, error] {
	return result.Sequence(ctx, func(emit func(api.DocumentCount) error) error {
		s, err := v.split(topicByDocument, q)
		if err != nil {
			return err
		}
		return merge(ctx, s.replicas, s.request, func(resp *response) error {
			c := resp.Count
			if c == nil || !s.has(c.Pattern) {
				return errMalformed
			}
			c.Document = resp.document
			c.Count = s.pager.Take(c.Pattern, c.Count)
			if c.Count == 0 {
				return nil
			}
			return emit(*c)
		})
	})
}

func (v *view) Unmatched(ctx context.Context, q api.Query) iter.Seq2[*api.Document, error] {
	s, err := v.split(topicUnmatched, q)
	if err != nil {
		return result.Failure[*api.Document](err)
	}
	return list(ctx, s.replicas, s.request)
}
