package scan

import (
	"cmp"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
)

const (
	// A range is read with a margin on either side, which grows until it holds a barrier. A barrier is a byte
	// that no match can cross, usually a line end. Where a margin has none, each expression must keep its place;
	// see cursor.
	minMargin = 256
	maxMargin = 16 << 10

	// An automaton marks this much text in the time that it takes to look through the word, or the line,
	// around a literal. Where literals are closer, the next denseSpell ranges are not searched for any.
	bytesPerWord, bytesPerLine = 64, 320
	denseSpell                 = 16

	// maxMachinesSize bounds the memory of all the automata of one worker.
	maxMachinesSize = 16 << 20
)

// A regexpScan is what one Worker keeps for a plan of regular expressions.
type regexpScan struct {
	*regexps
	worker       *Worker
	searches     []*regexpSearch // Each expression gets a search when it is first needed.
	machinesSize int

	span   position.Span // This is the range with its margins.
	margin int64
	view   *view
	viewed position.Span // This is the span that view shows. A long match moves it away from span.

	clues      []clues // Each expression has its clues in the view of span.
	active     []int32 // These expressions have clues there, or need none.
	literals   int     // This counts the occurrences of literals there.
	denseFor   int
	caseFolded fold.Text
	paragraphs []byte
	marks      []byte
	starts     []int32
}

func (p *regexps) Scan(w *Worker, own position.Span, yield func(Hit)) error {
	s := w.regexp
	if s == nil || s.regexps != p {
		s = &regexpScan{regexps: p, worker: w, searches: make([]*regexpSearch, len(p.all)), clues: make([]clues, len(p.all))}
		w.regexp = s
	}
	enclosed, err := s.enclose(own)
	if err != nil {
		return err
	}
	filtered := s.findClues()
	if !enclosed || !filtered {
		s.active = s.active[:0]
		for i := range p.all {
			s.active = append(s.active, int32(i))
		}
	}
	for _, i := range s.active {
		found := s.clues[i]
		everywhere := !filtered || p.all[i].need == nil || len(found.places) > s.mostClues(i)
		if everywhere && filtered && len(p.all) == 1 {
			s.denseFor = denseSpell
		}
		s.clues[i] = clues{places: found.places[:0]}
		found.vague = found.vague || !enclosed // A literal may lie beyond the view.
		if err := s.scanOne(i, own, found, everywhere, yield); err != nil {
			w.regexp = nil // The failed scan cannot be resumed.
			return err
		}
	}
	return nil
}

// enclose loads the view of a range with its margins. It reports whether each margin holds a barrier or an end
// of the text.
func (s *regexpScan) enclose(own position.Span) (enclosed bool, _ error) {
	for s.margin = max(s.margin/2, minMargin); ; s.margin *= 4 {
		s.viewed = position.Span{} // Another plan may have used the worker since the last load.
		s.span = s.worker.Bounds.Clamp(own.From-s.margin, own.To+s.margin)
		if err := s.load(s.span); err != nil {
			return false, err
		}
		v, bounds := s.view, s.worker.Bounds
		enclosed = (s.span.From == bounds.From || s.barriers.Last(v.text[v.from:v.index(own.From)]) >= 0) &&
			(s.span.To >= bounds.To || s.barriers.Next(v.text[:v.to], v.index(own.To)) < v.to)
		if enclosed || s.margin >= maxMargin {
			return enclosed, nil
		}
	}
}

func (s *regexpScan) searchFor(pattern int32) *regexpSearch {
	if s.searches[pattern] == nil {
		s.searches[pattern] = &regexpSearch{regexpScan: s, pattern: pattern, barriers: &s.all[pattern].Barriers}
	}
	return s.searches[pattern]
}

// scanOne finds the matches of one expression, and keeps the machines within their memory.
func (s *regexpScan) scanOne(pattern int32, own position.Span, found clues, everywhere bool, yield func(Hit)) error {
	search := s.searchFor(pattern)
	if search.machine == nil {
		search.machine = s.all[pattern].NewMachine()
	} else {
		s.machinesSize -= search.machine.Size()
	}
	err := cmp.Or(s.worker.Context.Err(), search.scan(own, found, everywhere, yield))
	s.machinesSize += search.machine.Size()
	if s.machinesSize > maxMachinesSize && len(s.all) > 1 {
		for _, each := range s.searches {
			if each != nil {
				each.machine = nil
			}
		}
		s.machinesSize = 0
	}
	return err
}
