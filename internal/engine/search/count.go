package search

import (
	"context"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/text/position"
)

// Count returns the number of matches of each pattern.
func Count(ctx context.Context, c *catalog.Catalog, q api.Query) ([]int64, error) {
	fitting, others := byFit(&q)
	if len(fitting) > 0 && len(others) > 0 && q.Validate() == nil {
		if counts, err := countMixed(ctx, c, q, fitting, others); counts != nil || err != nil {
			return counts, err
		}
	}
	s, err := prepare(ctx, c, q)
	if err != nil {
		return nil, err
	}
	var v *vocabulary
	if len(fitting) == len(q.Patterns) && !s.suffixArrayPays() {
		v, err = s.vocabularyIfItPays()
	}
	if err != nil {
		return nil, err
	}
	return s.count(ctx, v)
}

// count counts from a vocabulary, unless that is nil.
func (s *search) count(ctx context.Context, v *vocabulary) (_ []int64, err error) {
	defer s.setStats()
	counts := make([]int64, len(s.Patterns))
	switch {
	case v != nil:
		err = s.countByVocabulary(ctx, v, counts)
	case s.needsOrder():
		s.divide(s.extents, shortTask)
		err = s.inOrder(ctx, func(g group) error {
			for _, h := range g.hits {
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

// workerCounts holds a count of each pattern for each worker, so that counting takes no lock.
type workerCounts [][]int64

func (c workerCounts) of(worker, patterns int) []int64 {
	if c[worker] == nil {
		const padding = 16 // Padding keeps two workers' counts off one cache line.
		c[worker] = make([]int64, patterns, patterns+padding)
	}
	return c[worker]
}

func (c workerCounts) addTo(counts []int64, sign int64) {
	for _, own := range c {
		for i, count := range own {
			counts[i] += sign * count
		}
	}
}

// countTasks adds the hits of all tasks to counts, each multiplied by sign.
func (s *search) countTasks(ctx context.Context, counts []int64, sign int64) error {
	each := make(workerCounts, len(s.workers))
	defer each.addTo(counts, sign)
	return fanout.Each(ctx, len(s.workers), len(s.tasks), func(worker, task int) error {
		w, own := &s.workers[worker], each.of(worker, len(counts))
		w.CountOnly = true
		count := func(h scan.Hit) { own[h.Pattern]++ }
		scanRange := func(span position.Span) error { return s.plan.Scan(&w.Worker, span, count) }
		for _, p := range s.tasks[task] {
			if err := s.eachRange(ctx, w, p, scanRange); err != nil {
				return err
			}
		}
		return nil
	})
}
