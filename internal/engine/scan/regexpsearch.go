package scan

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/concord-search/concord/internal/algo/regex"
	"github.com/concord-search/concord/internal/text/position"
)

// regexpStep is how much is read at a time outside the range that is being scanned.
const regexpStep = 128 << 10

// A regexpSearch is one worker's search for one expression.
type regexpSearch struct {
	*regexpScan
	pattern        int32
	barriers       *regex.ByteSet
	machine        *regex.Machine
	withoutBitsFor int // This many more ranges are marked by the automaton, since the bit program let too much through.

	cursor
	earlier cursor // This is the cursor before the last range, which may be scanned again in parts.
}

// A cursor is how far a search has come.
//
// Matches do not overlap, so the matches in a range depend on all the text since the last barrier. That barrier
// is usually within the margin. In a very long line the worker goes on from its own last range, so no worker
// reads such a line more than once.
type cursor struct {
	text     int   // This is the worker's count of texts, plus 1.
	document int64 // This is the offset at which the document starts.
	at       int64 // The matches that start before this offset have been found.
	free     int64 // The last of those matches ended here.

	// dead has the threads of the automaton that cannot lead to a match from the offset deadAt.
	dead      regex.Dead
	deadAt    int64
	deadUntil int64 // Under Multiline, the threads are dead only for matches that start before this offset.
}

// scan yields the matches that start in own. Unless everywhere is set, it looks only where it has clues.
func (s *regexpSearch) scan(own position.Span, found clues, everywhere bool, yield func(Hit)) error {
	from, err := s.resume(own.From)
	if err == nil {
		err = s.load(s.span)
	}
	if err != nil {
		return err
	}
	s.earlier = s.cursor
	switch {
	case everywhere && s.usesBits():
		err = s.scanByBits(s.view.index(from), own, yield)
	case everywhere:
		s.withoutBitsFor--
		err = s.scanBetween(s.span, s.view.index(from), s.view.to, own, yield)
	case found.vague:
		err = s.scanAround(found.places, s.view.index(from), own, yield)
	default:
		slices.Sort(found.places)
		_, err = s.scanStarts(found.places, s.view.index(from), len(found.places), own, yield)
	}
	s.moveTo(own.To)
	return err
}

// resume sets the cursor at some place in the span that is not after start, and returns that place.
func (s *regexpSearch) resume(start int64) (int64, error) {
	w := s.worker
	fresh := cursor{text: w.texts + 1, document: w.Bounds.From, at: w.Bounds.From}
	known := fresh
	for _, c := range [...]cursor{s.earlier, s.cursor} {
		if c.text == fresh.text && c.document == fresh.document && known.at <= c.at && c.at <= start {
			known = c
		}
	}
	s.cursor = known
	// Look back for a barrier that is later than the cursor: first in the margin, then beyond.
	for span, to, step := s.span, start, s.margin; to > s.at; step = min(4*step, regexpStep) {
		if err := s.load(span); err != nil {
			return 0, err
		}
		v := s.view
		if found := s.barriers.Last(v.text[v.from:v.index(to)]); found >= 0 {
			fresh.at = v.offset(v.from + found)
			if fresh.at > s.at {
				s.cursor = fresh
			}
			break
		}
		to = span.From
		span = w.Bounds.Clamp(span.From-step, span.From)
	}
	for s.at < s.span.From {
		own := position.Span{From: s.at, To: min(s.at+regexpStep, start)}
		span := w.Bounds.Clamp(own.From, own.To+minMargin)
		err := cmp.Or(w.Context.Err(), s.load(span))
		if err == nil {
			err = s.scanBetween(span, s.view.from, s.view.to, own, func(Hit) {})
		}
		if err != nil {
			return 0, err
		}
		s.moveTo(own.To)
	}
	return s.at, nil
}

func (s *regexpSearch) usesBits() bool {
	return s.withoutBitsFor <= 0 && s.all[s.pattern].HasBitProgram()
}

// scanByBits is like scanBetween for the rest of the view, but has the expression's bit program find the places.
func (s *regexpSearch) scanByBits(from int, own position.Span, yield func(Hit)) error {
	const bytesPerMiss, spell = 128, 4 * denseSpell // The automaton marks this many bytes in the time of a failed attempt.
	to := min(s.view.index(own.To)+minMargin, s.view.to)
	s.starts = s.machine.AppendStarts(s.starts[:0], s.view.text, from, to)
	stopped, err := s.scanStarts(s.starts, from, 16+(to-from)/bytesPerMiss, own, yield)
	if stopped < 0 || err != nil {
		return err
	}
	s.withoutBitsFor = spell
	return s.scanBetween(s.span, stopped, s.view.to, own, yield)
}

// scanStarts tries some sorted places from text[from] on, up to the end of own. If more than maxMisses start no match,
// it returns the place at which it has stopped, and otherwise -1.
func (s *regexpSearch) scanStarts(starts []int32, from, maxMisses int, own position.Span, yield func(Hit)) (stopped int, _ error) {
	first, last := s.view.index(own.From), s.view.index(own.To)
	for _, start := range starts {
		at := int(start)
		if at < from || at >= last || s.view.offset(at) < s.free {
			continue
		}
		if maxMisses < 0 {
			return at, nil
		}
		h, length, ok, err := s.tryWithin(s.span, at)
		if err != nil {
			return -1, err
		}
		if !ok {
			maxMisses--
		} else if at >= first {
			yield(h)
		}
		from = at + max(length, 1)
	}
	return -1, nil
}

// tryWithin is try for a view that shows span, and leaves that view loaded.
func (s *regexpSearch) tryWithin(span position.Span, at int) (h Hit, length int, ok bool, err error) {
	h, length, ok, err = s.try(at)
	if err == nil && s.viewed != span {
		err = s.load(span)
	}
	return h, length, ok, err
}

// scanAround scans each stretch between two barriers that holds a literal.
func (s *regexpSearch) scanAround(literals []int32, from int, own position.Span, yield func(Hit)) error {
	slices.Sort(literals)
	last := s.view.index(own.To)
	// The stretch at the end may have its literal beyond the view.
	if v := s.view; s.barriers.Next(v.text[:v.to], last) == v.to && v.to > 0 {
		first, _ := slices.BinarySearch(literals, int32(v.to-1))
		literals = append(literals[:first], int32(v.to-1))
	}
	for _, literal := range literals {
		v, at := s.view, int(literal)
		if at < from || at >= v.to {
			continue
		}
		start := from + s.barriers.Last(v.text[from:at]) + 1
		if start >= last {
			break
		}
		from = min(s.barriers.Next(v.text[:v.to], at)+1, v.to)
		if err := s.scanBetween(s.span, start, from, own, yield); err != nil {
			return err
		}
	}
	return nil
}

// scanBetween tries each place in text[from:to] of the view at which a match may start, up to the end of own.
// The view shows span when scanBetween is called, and again when it returns.
func (s *regexpSearch) scanBetween(span position.Span, from, to int, own position.Span, yield func(Hit)) error {
	v := s.view
	first, last := v.index(own.From), v.index(own.To)
	if s.KeepEmpty && own.To == s.worker.Bounds.To && last > 0 && !isLineEnd(v.text[last-1]) {
		last++ // The end of an unfinished last line is a place too.
	}
	start := from
	if from < len(v.text) {
		start = position.StepBack(v.text, from)
	}
	s.marks = s.machine.Mark(s.marks, v.text, start, to)
	marks := s.marks[:max(min(last-start, len(s.marks)), 0)]
	if to < len(v.text) {
		marks = marks[:min(len(marks), to-start)]
	}
	for i := from - start; i < len(marks); i++ {
		if marks[i] != regex.MayStart {
			skip := bytes.IndexByte(marks[i:], regex.MayStart)
			if skip < 0 {
				break
			}
			i += skip
		}
		at := start + i
		if v.offset(at) < s.free || at > 0 && at < len(v.text) && v.text[at] == '\n' && v.text[at-1] == '\r' {
			continue
		}
		h, length, ok, err := s.tryWithin(span, at)
		if err != nil {
			return err
		}
		if ok && at >= first {
			yield(h)
		}
		i += max(length-1, 0)
	}
	return nil
}

// moveTo notes that the matches that start before an offset in the view have been found.
func (s *regexpSearch) moveTo(offset int64) {
	s.at = offset
	if s.dead != nil && s.deadAt < offset {
		var reached int
		s.dead, reached = s.machine.Carry(s.dead, s.view.text, s.view.index(s.deadAt), s.view.index(offset))
		s.deadAt = s.view.offset(reached)
	}
}
