package cluster

import (
	"context"
	"iter"
	"math"
	"sync"

	"github.com/concord-search/concord/index"
)

// A window applies the offset and the limit of a query to the matches of all the shards.
type window struct {
	from, to int64
	seen     []int64 // of each pattern
}

// take returns how many of a pattern's next matches lie in the window.
func (w *window) take(pattern int, matches int64) int64 {
	before := w.seen[pattern]
	w.seen[pattern] += matches
	return max(min(w.seen[pattern], w.to)-max(before, w.from), 0)
}

func (w *window) has(pattern int) bool { return 0 <= pattern && pattern < len(w.seen) }

// A split is a query as the shards are asked it. Any of them may hold all the matches up to the end of the window.
type split struct {
	question
	window
	replicas []*replica
}

func (v *view) split(t topic, q index.Query) (s split, err error) {
	if err := q.Validate(); err != nil {
		return s, err
	}
	s.window = window{from: q.Offset, to: math.MaxInt64, seen: make([]int64, len(q.Patterns))}
	if q.Limit > 0 {
		s.to = q.Offset + min(q.Limit, math.MaxInt64-q.Offset)
		q.Limit = s.to
	}
	s.replicas, s.Path, err = v.narrow(q.Document)
	q.Offset, q.Document, q.Stats = 0, nil, nil
	s.Topic, s.Query = t, &q
	return s, err
}

func (v *view) Search(ctx context.Context, q index.Query) iter.Seq2[index.Match, error] {
	return sequence(func(emit func(index.Match) error) error {
		s, err := v.split(askSearch, q)
		if err != nil {
			return err
		}
		return merge(ctx, s.replicas, s.question, func(a *answer) (err error) {
			if a.Match == nil || !s.has(a.Match.Pattern) {
				return errMalformed
			}
			a.Match.Document = a.document
			if s.take(a.Match.Pattern, 1) > 0 {
				err = emit(*a.Match)
			}
			if err == nil && len(s.seen) == 1 && s.seen[0] == s.to {
				return errEnough
			}
			return err
		})
	})
}

func (v *view) Count(ctx context.Context, q index.Query) ([]int64, error) {
	s, err := v.split(askCount, q)
	if err != nil {
		return nil, err
	}
	var mu sync.Mutex
	counts := make([]int64, len(q.Patterns))
	err = together(ctx, s.replicas, func(ctx context.Context, _ int, r *replica) error {
		return r.each(ctx, s.question, func(a *answer) error {
			if len(a.Counts) != len(counts) {
				return errMalformed
			}
			mu.Lock()
			defer mu.Unlock()
			for pattern, count := range a.Counts {
				counts[pattern] += s.take(pattern, count)
			}
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	return counts, nil
}

func (v *view) CountByDocument(ctx context.Context, q index.Query) iter.Seq2[index.DocumentCount, error] {
	return sequence(func(emit func(index.DocumentCount) error) error {
		s, err := v.split(askByDocument, q)
		if err != nil {
			return err
		}
		return merge(ctx, s.replicas, s.question, func(a *answer) error {
			c := a.Count
			if c == nil || !s.has(c.Pattern) {
				return errMalformed
			}
			c.Document, c.Count = a.document, s.take(c.Pattern, c.Count)
			if c.Count == 0 {
				return nil
			}
			return emit(*c)
		})
	})
}

func (v *view) Unmatched(ctx context.Context, q index.Query) iter.Seq2[*index.Document, error] {
	s, err := v.split(askUnmatched, q)
	if err != nil {
		return sequence(func(func(*index.Document) error) error { return err })
	}
	return list(ctx, s.replicas, s.question)
}
