package rank

import (
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/position"
)

const (
	tallyRange = 16 * sieve.BlockSize  // This is the most text that is read at once.
	tallyTask  = 128 * sieve.BlockSize // This is how much text one task covers.
)

// A tally counts the hits in one document, or in a part of it.
type tally struct {
	segment.DocumentID
	span  position.Span // This is the span of the whole document.
	terms []termTally
	pairs []int64 // This counts how often each pair stands as it was typed.
}

type termTally struct{ all, asTyped int64 }

// A pair is two terms that were typed one after the other, at most gap tokens apart.
type pair struct{ first, second, gap int }

// eachTally calls use for each document of some extents that has a hit, in the order of paths. It looks only
// for the terms that are wanted.
func (j *job) eachTally(extents []catalog.Extent, wanted func(term int) bool, pairs []pair, use func(*tally)) error {
	var tasks []catalog.Extent // Only the segment and the span of each task are set.
	var bounds []position.Span
	for _, x := range extents {
		for from := x.From; from < x.To; from += tallyTask {
			tasks = append(tasks, catalog.Extent{Segment: x.Segment, Span: x.Clamp(from, from+tallyTask)})
			bounds = append(bounds, x.Span)
		}
	}
	anyTerm := map[*segment.Segment]sieve.Blocks{}
	candidates := map[*segment.Segment][]sieve.Blocks{} // Each term that is wanted has the blocks in which it may start.
	for s, l := range j.locations {
		anyTerm[s], candidates[s] = s.Sieve(nil).None(), make([]sieve.Blocks, len(j.terms))
		for term := range j.terms {
			if wanted(term) {
				candidates[s][term] = l.blocks(term)
				anyTerm[s].Or(candidates[s][term])
			}
		}
	}
	var current *tally
	err := fanout.Ordered(j.ctx, len(j.workers), len(tasks), func(worker, task int, send func([]*tally) error) (err error) {
		var tallies []*tally
		x := tasks[task]
		for from, to := range anyTerm[x.Segment].Ranges(x.From, x.To) {
			for ; from < to && err == nil; from += tallyRange {
				own := position.Span{From: from, To: min(from+tallyRange, to)}
				tallies, err = j.appendTallies(tallies, &j.workers[worker].finder, x.Segment, candidates[x.Segment], bounds[task], own, pairs)
			}
		}
		if err != nil {
			return err
		}
		return send(tallies)
	}, func(tallies []*tally) error {
		for _, t := range tallies {
			if current != nil && current.DocumentID == t.DocumentID {
				t.add(current)
			} else if current != nil {
				use(current)
			}
			current = t
		}
		return nil
	})
	if err == nil && current != nil {
		use(current)
	}
	return err
}

func (t *tally) add(other *tally) {
	for i, counts := range other.terms {
		t.terms[i].all += counts.all
		t.terms[i].asTyped += counts.asTyped
	}
	for i, count := range other.pairs {
		t.pairs[i] += count
	}
}

// appendTallies counts the hits and the pairs that start in the range own.
func (j *job) appendTallies(tallies []*tally, f *finder, s *segment.Segment, candidates []sieve.Blocks, bounds, own position.Span, pairs []pair) ([]*tally, error) {
	if err := f.load(s, bounds, bounds.Clamp(own.From, own.To+maxPassage)); err != nil {
		return nil, err
	}
	possible := func(term int) bool {
		if candidates[term] == nil {
			return false
		}
		for range candidates[term].Ranges(f.wanted.From, f.wanted.To) {
			return true
		}
		return false
	}
	for number, t := range j.terms {
		if possible(number) {
			f.find(number, t, nil)
		}
	}
	if err := f.place(j.ctx, j.terms, possible); err != nil {
		return nil, err
	}
	err := f.eachDocument(own.To, func(document segment.Entry, hits []hit) error {
		t := &tally{segment.DocumentID{Segment: s, Number: document.Number}, document.Span, make([]termTally, len(j.terms)), make([]int64, len(pairs))}
		for i := 0; i < len(hits) && hits[i].From < own.To; i++ {
			if hits[i].Size() <= maxPassage || j.terms[hits[i].term].phrase != nil { // A longer word may have been cut short.
				t.count(hits[i:], pairs)
			}
		}
		tallies = append(tallies, t)
		return nil
	})
	return tallies, err
}

// count counts hits[0], and the pairs that begin with it.
func (t *tally) count(hits []hit, pairs []pair) {
	first := &hits[0]
	t.terms[first.term].all++
	if first.sense == 0 {
		t.terms[first.term].asTyped++
	}
	for i, p := range pairs {
		for n := 1; p.first == first.term && n < len(hits) && hits[n].token-first.token <= p.gap && hits[n].To-first.From <= maxPassage; n++ {
			if hits[n].term == p.second && hits[n].token > first.token {
				t.pairs[i]++
			}
		}
	}
}
