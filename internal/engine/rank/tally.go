package rank

import (
	"slices"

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

type termTally struct {
	all      int64 // This counts the hits in the text.
	asTyped  int64 // This counts the hits of the first sense, in the text and in the name.
	isInName bool
}

// A census says what is to be counted in each document.
type census struct {
	isWanted func(term int) bool
	gains    [][]points // Unless this is nil, only the senses that have a gain are counted.
	pairs    []pair
	hasNames bool // The terms are looked for in the names of documents too.
}

// gainsOf returns the gains of a term, or nil if all its senses count.
func (c *census) gainsOf(term int) []points {
	if c.gains == nil {
		return nil
	}
	return c.gains[term]
}

func (j *job) newTally(id segment.DocumentID, span position.Span, c *census) *tally {
	return &tally{id, span, make([]termTally, len(j.terms)), make([]int64, len(c.pairs))}
}

// A pair is two terms that were typed one after the other, at most gap tokens apart.
type pair struct{ first, second, gap int }

// eachTally calls use for each document of some extents that has a hit, in the order of paths.
func (j *job) eachTally(extents []catalog.Extent, c census, use func(*tally)) error {
	var tasks []catalog.Extent // Each task is an extent whose span is cut down to tallyTask bytes.
	var bounds []position.Span
	for _, x := range extents {
		for from := x.From; from <= x.To; from += tallyTask { // An empty document has a name too.
			tasks = append(tasks, catalog.Extent{Segment: x.Segment, First: x.First, Count: x.Count, Span: x.Clamp(from, from+tallyTask)})
			bounds = append(bounds, x.Span)
		}
	}
	anyTerm := map[*segment.Segment]sieve.Blocks{}
	candidates := map[*segment.Segment][]sieve.Blocks{} // Each term that is wanted has the blocks in which it may start.
	for s, l := range j.locations {
		anyTerm[s], candidates[s] = s.Sieve(nil).None(), make([]sieve.Blocks, len(j.terms))
		for term := range j.terms {
			if c.isWanted(term) {
				candidates[s][term] = l.blocks(term)
				anyTerm[s].Or(candidates[s][term])
			}
		}
	}
	names := newNameTable(j.terms, &c)
	var current *tally
	err := fanout.Ordered(j.ctx, len(j.workers), len(tasks), func(worker, task int, send func([]*tally) error) (err error) {
		var tallies []*tally
		x := tasks[task]
		for from, to := range anyTerm[x.Segment].Ranges(x.From, x.To) {
			for ; from < to && err == nil; from += tallyRange {
				own := position.Span{From: from, To: min(from+tallyRange, to)}
				tallies, err = j.appendTallies(tallies, &j.workers[worker].finder, x.Segment, candidates[x.Segment], bounds[task], own, &c)
			}
		}
		if err == nil && c.hasNames {
			tallies, err = j.appendNameTallies(tallies, j.workers[worker], x, names, &c)
			slices.SortStableFunc(tallies, func(a, b *tally) int { return a.Number - b.Number })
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
		t.terms[i].isInName = t.terms[i].isInName || counts.isInName
	}
	for i, count := range other.pairs {
		t.pairs[i] += count
	}
}

// appendTallies counts the hits and the pairs that start in the range own.
func (j *job) appendTallies(tallies []*tally, f *finder, s *segment.Segment, candidates []sieve.Blocks, bounds, own position.Span, c *census) ([]*tally, error) {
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
			f.find(number, t, c.gainsOf(number))
		}
	}
	if err := f.place(j.ctx, j.terms, possible); err != nil {
		return nil, err
	}
	err := f.eachDocument(own.To, func(document segment.Entry, hits []hit) error {
		t := j.newTally(segment.DocumentID{Segment: s, Number: document.Number}, document.Span, c)
		for i := 0; i < len(hits) && hits[i].From < own.To; i++ {
			if hits[i].Size() <= maxPassage || j.terms[hits[i].term].phrase != nil { // A longer word may have been cut short.
				t.count(hits[i:], c.pairs)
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
