package scan

import (
	"math"
	"slices"

	"github.com/concord-search/concord/internal/text/fold"
)

// With many edits, nearly every place begins many matches, and [Closest] keeps few of them. This file makes that
// choice early where it can, so that the losers are never listed.
//
// A winner is a place whose closest match is closer than any that begins shortly before it, and as close as any
// that begins shortly after. Nothing can beat that match. So the choice in the gap between two winners depends on
// nothing outside the gap.

const (
	// settled replaces the distance of a place whose matches have been decided.
	settled = math.MaxInt32
	// longestGap bounds the time of settleGap, which can grow with the square of a gap.
	longestGap = 512
)

// settle yields the chosen hits between winners, and marks their places as settled. It leaves the first and the
// last winner of each series, since the places beside them must still see a closer match there.
func (s *approximateScan) settle(yield func(Hit)) {
	if s.WholeWords || s.WholeLines || len(s.pattern.characters) > 64 {
		return
	}
	horizon := s.horizon()
	previous, continues := -1, false
	for place := horizon; ; place += horizon {
		place = s.nextWinner(place, horizon)
		if place < 0 {
			return
		}
		isSettled := previous >= 0 && place-previous <= longestGap && s.isRegular(previous, place+horizon)
		if isSettled {
			e := s.closestEnd(previous, place)
			if continues {
				s.yieldChosen(previous, e, yield)
			}
			s.settleGap(previous+e.length, place, yield)
			for at := previous; at < place; at++ {
				if at > previous || continues {
					s.distances[at] = settled
				}
			}
		}
		previous, continues = place, isSettled
	}
}

// nextWinner returns a winner from some place on that belongs to the range, or -1. It may pass over some.
func (s *approximateScan) nextWinner(place, horizon int) int {
	// Near the end of the stretch, a match may go on beyond it, and be closer than it seems.
	for limit := len(s.text) - 2*horizon - fold.LongestFold; place < limit; {
		least := s.distances[place]
		if int(least) > s.edits || least >= s.distances[place-1] { // In a repetitive text, the second test rules out most places.
			place++
		} else if closer := slices.IndexFunc(s.distances[place+1:place+horizon], func(d int32) bool { return d < least }); closer >= 0 {
			place += 1 + closer
		} else if slices.Min(s.distances[place-horizon:place]) > least && s.mayStart(place) {
			return place
		} else {
			place++
		}
	}
	return -1
}

// isRegular reports whether a match may begin and end at each of some places, with nothing to widen it.
func (s *approximateScan) isRegular(from, to int) bool {
	folded := &s.view.folded
	return s.Mode < fold.Loose || !slices.ContainsFunc(s.offsets[from:to+1], func(at int) bool {
		return folded.IsInsideCharacter(at) || !folded.MayEndAt(at)
	})
}

// closestEnd returns the closest, and then the longest, of the matches from a place that end by a limit.
func (s *approximateScan) closestEnd(place, limit int) (e end) {
	forward, _ := s.pattern.tables()
	longest := len(s.pattern.characters) + int(s.distances[place])
	e.length, e.distance = forward.ClosestPrefix(s.text[place:min(place+longest, limit)])
	return e
}

// settleGap yields in order the hits that are chosen between two places: the closest and leftmost, and then the
// same on either side of it.
func (s *approximateScan) settleGap(from, to int, yield func(Hit)) {
	shortest, longest := len(s.pattern.characters)-s.edits, len(s.pattern.characters)+s.edits
	if to-from < shortest {
		return
	}
	// The matches that begin at the last places may no longer go on past the gap.
	_, backward := s.pattern.tables()
	near := max(from, to-longest)
	backward.Backward(s.distances[near:to], s.text[near:to])
	for to-from >= shortest {
		least := slices.Min(s.distances[from:to])
		if int(least) > s.edits {
			return
		}
		place := from + slices.Index(s.distances[from:to], least)
		e := s.closestEnd(place, to)
		s.settleGap(from, place, yield)
		s.yieldChosen(place, e, yield)
		from = place + e.length
	}
}

func (s *approximateScan) yieldChosen(place int, e end, yield func(Hit)) {
	h, _ := s.hit(place, e) // Its places are regular, so it is a match.
	yield(h)
}
