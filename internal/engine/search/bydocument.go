package search

import (
	"context"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
)

// CountByDocument calls emit with each count that is not 0, ordered by path and then by pattern, until emit
// fails.
func CountByDocument(ctx context.Context, c *catalog.Catalog, q api.Query, emit func(api.DocumentCount) error) error {
	s, err := prepare(ctx, c, q)
	if err != nil {
		return err
	}
	defer s.setStats()
	s.divide(s.extents, shortTask)

	// The counts of one document may come from many tasks, but they arrive one after another.
	var d Describer
	total := newSparseCounts(len(q.Patterns))
	flush := func() error {
		return total.drain(func(pattern int32, count int64) error {
			return emit(api.DocumentCount{Pattern: int(pattern), Document: d.document.Document, Count: count})
		})
	}
	add := func(c *partialCount) error {
		if !d.isIn(c.DocumentID) {
			if err := flush(); err != nil {
				return err
			}
		}
		total.add(c.pattern, c.count)
		return d.enter(c.DocumentID)
	}
	if s.needsOrder() {
		own := newSparseCounts(len(q.Patterns))
		err = s.inOrder(ctx, func(g group) error { return own.countGroup(g, add) })
	} else {
		err = convertOnWorkers(ctx, s, false, func(w *worker, g group, add func(*partialCount) error) error {
			if w.counts == nil {
				w.counts = newSparseCounts(len(q.Patterns))
			}
			return w.counts.countGroup(g, add)
		}, add)
	}
	if err != nil {
		return err
	}
	return flush()
}

// A partialCount is the number of hits of one pattern in one group.
type partialCount struct {
	segment.DocumentID
	pattern int32
	count   int64
}

// sparseCounts holds a count for each pattern. Emptying it takes time only for the counts that are not 0, which
// matters when a million patterns meet many small documents.
type sparseCounts struct {
	counts  []int64
	nonZero []int32
	latest  partialCount // It is kept here so that passing it on allocates nothing.
}

func newSparseCounts(patterns int) *sparseCounts {
	return &sparseCounts{counts: make([]int64, patterns)}
}

func (c *sparseCounts) add(pattern int32, count int64) {
	if c.counts[pattern] == 0 {
		c.nonZero = append(c.nonZero, pattern)
	}
	c.counts[pattern] += count
}

// drain passes on the counts in the order of their patterns, and sets them back to 0.
func (c *sparseCounts) drain(use func(pattern int32, count int64) error) error {
	slices.Sort(c.nonZero)
	for _, pattern := range c.nonZero {
		if err := use(pattern, c.counts[pattern]); err != nil {
			return err
		}
		c.counts[pattern] = 0
	}
	c.nonZero = c.nonZero[:0]
	return nil
}

func (c *sparseCounts) countGroup(g group, use func(*partialCount) error) error {
	for _, h := range g.hits {
		c.add(h.Pattern, 1)
	}
	return c.drain(func(pattern int32, count int64) error {
		c.latest = partialCount{g.DocumentID, pattern, count}
		return use(&c.latest)
	})
}
