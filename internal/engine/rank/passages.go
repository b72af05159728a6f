package rank

import (
	"math"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/position"
)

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
	if err := s.search(); err != nil {
		return nil, err
	}
	slices.SortFunc(s.pool.candidates, compareCandidates)
	return s.choose(limit)
}

// A visit is some text to read: the windows that start in own may score enough, and their hits start before end.
type visit struct {
	extent int32
	own    position.Span
	end    int64
	terms  set // No other terms are there.
}

// visit adds to the pool the candidates that start in one range.
func (s *passageSearch) visit(w *worker, v visit) error {
	m, f := s.model, &w.finder
	threshold := s.pool.minScore(v.extent, v.own.From)
	if m.screen != nil && !s.exhaustive {
		if err := s.narrow(w, &v, threshold); err != nil || v.own.Size() == 0 {
			return err
		}
	}
	if err := s.loadVisit(f, v); err != nil {
		return err
	}
	present := f.findTerms(m, v.terms&^m.phrases, s.exhaustive) | v.terms&m.phrases
	if m.upperBound(present).at(0) < threshold {
		return nil
	}
	const fewHits = 96 // Among more, some window nearly always seems good enough until the hits are placed.
	if m.screen == nil && present&m.phrases == 0 && !s.exhaustive && len(f.hits) <= fewHits && !s.mayReachThreshold(w, present, threshold) {
		return nil
	}
	if err := f.place(s.ctx, m.terms, present.has); err != nil {
		return err
	}
	w.found = w.found[:0]
	err := f.eachDocument(v.own.To, func(document segment.Entry, hits []hit) error {
		return s.addCandidates(w, v.extent, document.Span, hits, v.own.To, threshold)
	})
	if len(w.found) > 0 {
		s.pool.add(w.found)
	}
	return err
}

// longWord is how far past its end a visit is read at first, so that its last word is whole.
const longWord = 48

// narrow takes from a visit what the screen rules out.
func (s *passageSearch) narrow(w *worker, v *visit, threshold points) error {
	x, start := &s.extents[v.extent], v.own.From
	text, err := w.finder.read(x.Segment, x.Clamp(start, v.end+longWord))
	if err != nil {
		return err
	}
	from, to, end := s.model.screen.narrow(&w.screen, text, int(v.own.Size()), threshold)
	v.own = position.Span{From: start + int64(from), To: start + int64(to)}
	v.end = min(v.end, start+int64(end))
	return nil
}

// loadVisit loads the text of a visit, as far as a hit that starts in it can go on.
func (s *passageSearch) loadVisit(f *finder, v visit) error {
	x := &s.extents[v.extent]
	whole := x.Clamp(v.own.From, v.own.To+maxPassage)
	if v.end+longWord < whole.To && v.terms&s.model.severalTokens == 0 {
		if err := f.load(x.Segment, x.Span, x.Clamp(v.own.From, v.end+longWord)); err != nil {
			return err
		}
		if slices.ContainsFunc(f.original[v.end-f.base:][:longWord], func(b byte) bool { return b < '0' }) { // Such a byte ends any token.
			return nil
		}
	}
	return f.load(x.Segment, x.Span, whole)
}

// mayReachThreshold reports whether some window of the hits that have been found could score threshold.
// Mostly none can, and then the hits need not be placed, which costs more than finding them.
func (s *passageSearch) mayReachThreshold(w *worker, present set, threshold points) bool {
	w.finder.numberTokens()
	var a accumulator
	hits := w.finder.hits
	w.links = s.model.appendLinks(w.links[:0], hits)
	c := s.model.upperBound(present).withLinks(w.links)
	for i := 0; i < len(hits) && c.reaches(0, threshold); i++ {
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
	w.links = m.appendLinks(w.links[:0], hits)
	c := m.upperBound(present)
	if !s.exhaustive {
		c = c.withLinks(w.links)
	}
	for i := 0; i < len(hits) && hits[i].From < end; i++ {
		if i%startsAtOnce == 0 && !s.exhaustive && len(hits)-i > 2*startsAtOnce && !m.anyStartReaches(&a, hits[i:], w.links[i:], c, threshold) {
			i += startsAtOnce - 1
			continue
		}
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
