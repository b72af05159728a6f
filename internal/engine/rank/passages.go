package rank

import (
	"math"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/position"
)

const visitsPerTask = 16

// A passageSearch is a job's search for the best windows of some extents. It prunes by upper bounds, in the
// manner of MaxScore (Turtle and Flood, "Query evaluation: strategies and optimizations", 1995).
type passageSearch struct {
	*job
	model   *model
	extents []catalog.Extent
	pool    pool
}

func (j *job) bestPassages(m *model, extents []catalog.Extent, limit int) ([]api.Passage, error) {
	if len(m.terms) == 0 {
		return nil, nil
	}
	s := &passageSearch{job: j, model: m, extents: extents, pool: pool{limit: limit}}
	if j.exhaustive {
		s.pool.limit = math.MaxInt
	}
	plan := j.newSchedule(m, extents)

	err := fanout.While(j.ctx, len(j.workers), (len(plan.visits)+visitsPerTask-1)/visitsPerTask, func(worker, task int) (bool, error) {
		for _, v := range plan.visits[task*visitsPerTask : min((task+1)*visitsPerTask, len(plan.visits))] {
			level := plan.levels[extents[v.extent].Segment][v.block]
			// Offset 0 of extent 0 wins every tie, so no window needs a lower score than one that starts there.
			if points(level)*pointsPerLevel+repeatPoints < s.pool.minScore(0, 0) {
				return false, nil
			}
			if err := s.visit(j.workers[worker], v); err != nil {
				return false, err
			}
		}
		return true, nil
	})
	if err != nil {
		return nil, err
	}
	slices.SortFunc(s.pool.candidates, compareCandidates)
	return s.choose(limit)
}

// visit adds to the pool the candidates that start in one block.
func (s *passageSearch) visit(w *worker, v visit) error {
	m := s.model
	x := &s.extents[v.extent]
	f := &w.finder
	end := (int64(v.block) + 1) * sieve.BlockSize
	own := x.Clamp(end-sieve.BlockSize, end)
	threshold := s.pool.minScore(v.extent, own.From)
	inside := admitted(s.candidates[x.Segment], int(v.block)) &^ m.excluded
	possible := inside | admitted(s.candidates[x.Segment], int(v.block)+1)&^m.excluded
	if m.upperBound(possible).at(0) < threshold {
		return nil
	}
	if m.upperBound(inside).at(0) < threshold { // Only a window that reaches into the next block can score enough.
		own = x.Clamp(end-maxPassage, end)
	}
	if err := f.load(x.Segment, x.Span, x.Clamp(own.From, end+maxPassage)); err != nil {
		return err
	}
	for number, t := range m.terms {
		if possible.has(number) && t.phrase == nil && !f.find(number, t, m.weights[number].gains) {
			possible &^= 1 << number
			if m.upperBound(possible).at(0) < threshold {
				return nil
			}
		}
	}
	if possible&m.phrases == 0 && !s.exhaustive && !s.mayReachThreshold(w, possible, threshold) {
		return nil
	}
	if err := f.place(s.ctx, m.terms, possible.has); err != nil {
		return err
	}
	w.found = w.found[:0]
	err := f.eachDocument(own.To, func(document segment.Entry, hits []hit) error {
		return s.addCandidates(w, v.extent, document.Span, hits, own.To, threshold)
	})
	if len(w.found) > 0 {
		s.pool.add(w.found)
	}
	return err
}

// mayReachThreshold reports whether some window of the hits that have been found could score threshold.
// Mostly none can, and then the hits need not be placed, which costs more than finding them.
func (s *passageSearch) mayReachThreshold(w *worker, present set, threshold points) bool {
	w.finder.numberTokens()
	var a accumulator
	hits, c := w.finder.hits, s.model.upperBound(present)
	w.links = s.model.appendLinks(w.links[:0], hits)
	for i := range hits {
		w.windows = s.model.appendWindows(w.windows[:0], &a, hits[i:], w.links[i:], c, threshold)
		if len(w.windows) > 0 {
			return true
		}
	}
	return false
}

// addCandidates adds to the worker's list the best window from each hit that starts before end.
func (s *passageSearch) addCandidates(w *worker, extent int32, document position.Span, hits []hit, end int64, threshold points) error {
	m := s.model
	var present set
	for i := range hits {
		present |= 1 << hits[i].term
	}
	var a accumulator
	c := m.upperBound(present)
	w.links = m.appendLinks(w.links[:0], hits)
	for i := 0; i < len(hits) && hits[i].From < end; i++ {
		w.windows = m.appendWindows(w.windows[:0], &a, hits[i:], w.links[i:], c, threshold)
		for _, best := range slices.Backward(w.windows) {
			allowed, err := s.allows(w, s.extents[extent].Segment, document, best.Span)
			if err != nil {
				return err
			} else if allowed {
				w.found = append(w.found, candidate{best, extent})
				break
			}
		}
	}
	return nil
}

// allows reports whether the passage around a window has no excluded term.
func (s *passageSearch) allows(w *worker, in *segment.Segment, document, window position.Span) (bool, error) {
	if s.model.excluded == 0 {
		return true, nil
	}
	f := &w.checker
	passage, err := f.frame(in, document, window)
	if err == nil {
		err = f.findAll(s.ctx, in, document, passage, s.model, s.model.excluded)
	}
	return len(f.hits) == 0, err
}
