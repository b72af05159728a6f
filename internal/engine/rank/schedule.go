package rank

import (
	"math"
	"math/bits"
	"slices"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/text/position"
)

// A stop is one step of the search: the part of one group of 64 cells that lies in one extent.
type stop struct {
	extent, word int32  // The group is this word of the bitmaps.
	bound        points // No window that starts in it scores more.
	level        uint8  // This is a guess at its best score.
	cell         uint8  // This is where in the group that score would be.
}

// search puts in the pool every candidate that could be in the result. The sooner the threshold is high, the less
// is read. So it first reads the one best place of each of the most promising groups, and then goes through all
// the groups, the most promising first.
func (s *passageSearch) search() error {
	const stopsPerTask, scoutsPerResult = 32, 3
	stops, err := s.schedule()
	if err == nil && !s.exhaustive {
		scouted := stops[:min(len(stops), scoutsPerResult*min(s.pool.limit, len(stops)))]
		err = fanout.Each(s.ctx, len(s.workers), len(scouted), func(worker, i int) error {
			return s.searchGroup(s.workers[worker], scouted[i], 1<<scouted[i].cell)
		})
	}
	if err != nil {
		return err
	}
	return fanout.Each(s.ctx, len(s.workers), (len(stops)+stopsPerTask-1)/stopsPerTask, func(worker, task int) (err error) {
		for i := task * stopsPerTask; i < min((task+1)*stopsPerTask, len(stops)) && err == nil; i++ {
			err = s.searchGroup(s.workers[worker], stops[i], math.MaxUint64)
		}
		return err
	})
}

// schedule returns the stops at which a window can start, by their levels and then in the order of their paths.
func (s *passageSearch) schedule() ([]stop, error) {
	const wordsPerTask = 1024
	type task struct{ extent, first, end int32 }
	var tasks []task
	for i, x := range s.extents {
		end := int32((x.To + 64*cellSize - 1) / (64 * cellSize))
		for first := int32(x.From / (64 * cellSize)); first < end && x.Size() > 0; first += wordsPerTask {
			tasks = append(tasks, task{int32(i), first, min(first+wordsPerTask, end)})
		}
	}
	unit := s.model.upperBound(s.model.all()).at(0)/math.MaxUint8 + 1
	found := make([][]stop, len(tasks))
	err := fanout.Each(s.ctx, len(s.workers), len(tasks), func(worker, i int) error {
		g, t := &s.workers[worker].group, tasks[i]
		x := &s.extents[t.extent]
		l := s.locations[x.Segment]
		bounds := &boundCache{model: s.model}
		found[i] = make([]stop, 0, t.end-t.first)
		for word := t.first; word < t.end; word++ {
			if g.load(s.model, l, int(word), cellsOfExtent(x, word)); g.starts != 0 {
				level, cell := g.promise(unit)
				found[i] = append(found[i], stop{t.extent, word, bounds.of(g.present), level, uint8(cell)})
			}
		}
		return nil
	})
	return byLevel(found), err
}

// A boundCache remembers the upper bounds of some sets of terms, since group after group has the same few.
type boundCache struct {
	model   *model
	entries [64]struct {
		terms set
		bound points
	}
}

func (c *boundCache) of(terms set) points {
	e := &c.entries[terms%set(len(c.entries))]
	if e.terms != terms {
		e.terms, e.bound = terms, c.model.upperBound(terms).at(0)
	}
	return e.bound
}

func cellsOfExtent(x *catalog.Extent, word int32) uint64 {
	return cellsBetween(int(word), int(x.From/cellSize), int((x.To-1)/cellSize))
}

// byLevel joins some lists of stops, and sorts them by counting, the highest level first.
func byLevel(lists [][]stop) []stop {
	var next [math.MaxUint8 + 1]int
	for _, list := range lists {
		for _, each := range list {
			next[each.level]++
		}
	}
	total := 0
	for level, count := range slices.Backward(next[:]) {
		next[level] = total
		total += count
	}
	sorted := make([]stop, total)
	for _, list := range lists {
		for _, each := range list {
			sorted[next[each.level]] = each
			next[each.level]++
		}
	}
	return sorted
}

// searchGroup visits those of some cells of a stop whose bounds reach the threshold. Cells that lie together share a visit.
func (s *passageSearch) searchGroup(w *worker, at stop, cells uint64) error {
	const longestVisit = 16 * cellSize // The threshold may rise between two visits.
	g, x := &w.group, &s.extents[at.extent]
	base := int64(at.word) * 64 * cellSize
	threshold := s.pool.minScore(at.extent, max(base, x.From))
	if at.bound < threshold {
		return nil
	}
	g.load(s.model, s.locations[x.Segment], int(at.word), cells&cellsOfExtent(x, at.word))
	g.findOrders(g.location.hasLeads(int(at.word)))
	if cells = g.mayReach(threshold); cells == 0 {
		return nil
	}
	w.fine.load(g)
	if err := g.location.variety(w, 64*int(at.word), w.fine.variety[:]); err != nil {
		return err
	}
	var v visit
	for ; cells != 0; cells &= cells - 1 {
		cell := bits.TrailingZeros64(cells)
		from := base + int64(cell)*cellSize
		if v.terms != 0 && (from > v.end || from >= v.own.From+longestVisit) {
			if err := s.visit(w, v); err != nil {
				return err
			}
			v, threshold = visit{}, s.pool.minScore(at.extent, from)
		}
		needed := w.fine.longestSpan(cell, threshold)
		if s.exhaustive {
			needed = reach
		}
		if needed == 0 {
			continue
		} else if v.terms == 0 {
			v = visit{extent: at.extent, own: position.Span{From: max(from, x.From)}}
		}
		v.own.To = min(from+cellSize, x.To)
		v.end = max(v.end, from+int64(needed)*cellSize)
		v.terms |= w.fine.termsFrom(cell)
	}
	if v.terms == 0 {
		return nil
	}
	return s.visit(w, v)
}
