package index

import (
	"context"
	"iter"
	"slices"

	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/internal/scan"
	"github.com/concord-search/concord/internal/segment"
)

// Count returns the number of matches that [Index.Search] would yield for each pattern.
func (ix *Index) Count(ctx context.Context, q Query) ([]int64, error) {
	s, err := ix.prepare(ctx, q)
	if err != nil {
		return nil, err
	}
	defer s.report()
	counts := make([]int64, len(q.Patterns))
	switch {
	case s.needsOrder():
		s.divide(s.extents, shortTask)
		err = s.inOrder(ctx, func(r run) error {
			for _, h := range r.hits {
				counts[h.Pattern]++
			}
			return nil
		})
	case s.suffixArrayPays():
		err = s.countBySuffixArray(ctx, counts)
	default:
		s.divide(s.extents, longTask)
		err = s.countTasks(ctx, counts, 1)
	}
	if err != nil {
		return nil, err
	}
	return counts, nil
}

// A tally is a count for each pattern from each worker.
type tally [][]int64

func (t tally) of(worker, patterns int) []int64 {
	if t[worker] == nil {
		const cacheLine = 16 // counts; keeps two workers' apart
		t[worker] = make([]int64, patterns, patterns+cacheLine)
	}
	return t[worker]
}

func (t tally) addTo(counts []int64, sign int64) {
	for _, own := range t {
		for i, count := range own {
			counts[i] += sign * count
		}
	}
}

func (s *search) countTasks(ctx context.Context, counts []int64, sign int64) error {
	t := make(tally, len(s.workers))
	defer t.addTo(counts, sign)
	return fanout.Each(ctx, len(s.workers), len(s.tasks), func(worker, task int) error {
		w, own := &s.workers[worker], t.of(worker, len(counts))
		w.CountOnly = true
		count := func(h scan.Hit) { own[h.Pattern]++ }
		scanRange := func(span segment.Span) error { return s.plan.Scan(&w.Worker, span, count) }
		for _, p := range s.tasks[task] {
			if err := s.eachRange(ctx, w, p, scanRange); err != nil {
				return err
			}
		}
		return nil
	})
}

// A DocumentCount is the number of matches of one pattern in one document.
type DocumentCount struct {
	Pattern  int
	Document *Document
	Count    int64
}

// CountByDocument yields the counts that are not 0, in the order of path and then
// pattern. An error is the last thing yielded.
func (ix *Index) CountByDocument(ctx context.Context, q Query) iter.Seq2[DocumentCount, error] {
	return stream(ctx, ix, q, func(s *search, emit func(DocumentCount) error) (err error) {
		var d describer
		total := newSparseCounts(len(q.Patterns))
		flush := func() error {
			return total.drain(func(pattern int32, count int64) error { return emit(DocumentCount{int(pattern), d.document, count}) })
		}
		add := func(c partialCount) (err error) {
			if c.documentID != d.id {
				if err = flush(); err == nil {
					err = d.enter(c.documentID)
				}
			}
			total.add(c.pattern, c.count)
			return err
		}
		if s.needsOrder() {
			own := newSparseCounts(len(q.Patterns))
			err = s.inOrder(ctx, func(r run) error { return own.countRun(r, add) })
		} else {
			err = parallel(ctx, s, false, func(w *worker, r run, add func(partialCount) error) error {
				if w.counts == nil {
					w.counts = newSparseCounts(len(q.Patterns))
				}
				return w.counts.countRun(r, add)
			}, add)
		}
		if err != nil {
			return err
		}
		return flush()
	})
}

type partialCount struct {
	documentID
	pattern int32
	count   int64
}

// sparseCounts is a count for each pattern that costs nothing for those that are 0.
type sparseCounts struct {
	counts  []int64
	nonZero []int32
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

func (c *sparseCounts) countRun(r run, use func(partialCount) error) error {
	for _, h := range r.hits {
		c.add(h.Pattern, 1)
	}
	return c.drain(func(pattern int32, count int64) error { return use(partialCount{r.documentID, pattern, count}) })
}
