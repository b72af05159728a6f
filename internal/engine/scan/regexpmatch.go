package scan

import (
	"cmp"
	"math"

	"github.com/concord-search/concord/internal/algo/regex"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
)

const (
	// maxWaste is how far a run may read past its match before its threads are remembered as dead.
	maxWaste = 256
	// maxScouting is how far a run goes on past the longest match allowed, to spare later runs the trip.
	maxScouting = 16 * MaxMultilineMatch
)

// An attempt is the search for the match that starts at one place. It can go on through many views.
type attempt struct {
	regex.Run
	at   int // This is an offset in the current view.
	read int // This counts the bytes read, in all views.

	length    int   // This is the length of the best match as the expression sees it, or -1.
	end       int64 // This is the end of the best match in the text.
	endsWell  bool  // The end is a real one, and was not made by folding.
	endsWhole bool  // The end is not inside the folded form of one character.
}

// try finds the match that starts at text[at] of the view, and moves the cursor past it. It returns the match's
// length in the view. It may leave another view loaded.
func (s *regexpSearch) try(at int) (h Hit, length int, ok bool, err error) {
	v := s.view
	h = Hit{Start: v.offset(at), Pattern: s.pattern}
	if v.WholeWords && v.Mode != fold.Exact && (v.folded.IsInsideCharacter(at) || !fold.MayStartWord(v.original, int(h.Start-v.base))) {
		return h, 0, false, nil // Folding has made this word edge, as it does in ½.
	}
	if s.dead != nil {
		s.carryDead(at, h.Start)
	}
	a := attempt{Run: s.machine.Begin(v.text, at, s.dead), at: at, length: -1, end: h.Start}
	a.endsWhole = v.Mode == fold.Exact || at == 0 || v.offset(at-1) != h.Start
	limit := int64(math.MaxInt64)
	if s.Multiline {
		limit = h.Start + MaxMultilineMatch + 1
	}
	if err := s.advance(&a, limit, false); err != nil {
		return h, 0, false, err
	}
	if s.dead != nil || a.read-a.length > maxWaste {
		err = s.noteDead(&a, limit)
	}
	h.End = a.end
	if a.length > 0 {
		s.free = a.end
	}
	return h, a.length, a.length > 0 && a.endsWell || a.length == 0 && s.KeepEmpty, err
}

// advance runs an attempt until it is over, or has read all that starts before limit. If impatient is set, it
// stops at the first match.
func (s *regexpSearch) advance(a *attempt, limit int64, impatient bool) error {
	for {
		v, stop := s.view, s.view.to
		isLast := limit <= min(s.viewed.To, s.worker.Bounds.To)
		if isLast {
			stop = v.index(limit)
		}
		reached, end := a.Advance(v.text, a.at, stop, impatient)
		if !a.Over() && !isLast && reached == len(v.text) && v.atEnd && (end < 0 || !impatient) && a.Finish() {
			end = reached
		}
		if end >= 0 {
			a.length = a.read + end - a.at
			a.setEnd(v, end)
		}
		a.read += reached - a.at
		a.at = reached
		if a.Over() || isLast || impatient && end >= 0 {
			return nil
		}
		overshoot := a.at - v.to
		step := min(max(int64(a.read), minMargin)*4, regexpStep)
		next := position.Span{From: s.viewed.To, To: s.viewed.To + step}
		if err := cmp.Or(s.worker.Context.Err(), s.load(next)); err != nil {
			return err
		}
		a.at = s.view.from + overshoot
	}
}

func (a *attempt) setEnd(v *view, end int) {
	a.endsWell = true
	switch {
	case v.Mode == fold.Exact:
		a.end = v.base + int64(end)
	case a.length > 0:
		_, widened := v.folded.Span(end-1, end)
		a.end = v.base + int64(widened)
		a.endsWhole = v.offset(end) == a.end
		a.endsWell = v.folded.MayEndAt(end) && (!v.WholeWords || a.endsWhole && fold.MayEndWord(v.original, widened))
	}
}

// carryDead advances the dead threads to a place in the view.
func (s *regexpSearch) carryDead(at int, offset int64) {
	if offset >= s.deadUntil || offset < s.deadAt {
		s.dead = nil
		return
	}
	s.dead, _ = s.machine.Carry(s.dead, s.view.text, s.view.index(s.deadAt), at)
}

// noteDead remembers the threads of the automaton that an attempt has tried in vain. If the limit stopped the
// attempt, the threads are dead only for matches that must end before the threads could reach a match.
func (s *regexpSearch) noteDead(a *attempt, limit int64) error {
	if s.dead == nil {
		s.deadUntil = math.MaxInt64
	}
	s.dead = nil
	s.deadAt = a.end
	if a.endsWhole {
		s.dead = a.Failed()
	}
	if a.Over() {
		return nil
	}
	scout := *a
	scout.end = limit + maxScouting // This stands unless the scout finds a match sooner.
	err := s.advance(&scout, scout.end, true)
	if !scout.Over() || scout.length != a.length {
		s.deadUntil = min(s.deadUntil, scout.end-MaxMultilineMatch)
	}
	return err
}
