package scan

import (
	"cmp"
	"math"
	"slices"
)

// DocumentEnd is the frontier that tells a Filter that its document has no more hits.
const DocumentEnd = math.MaxInt64

// A Filter keeps or drops hits by their neighbours, which may have been found in other ranges.
//
// It is called with the hits of one document, in order and a few at a time. The frontier
// promises that no later hit starts before it. The filter returns the hits that it has decided
// to keep, and holds back those whose fate a later hit could still change. It also returns a
// frontier for its own output, so that filters can be chained.
type Filter func(hits []Hit, frontier int64) ([]Hit, int64)

// Closest returns the Filter of an approximate search. Of one pattern's overlapping hits it
// keeps the closest, then the leftmost, then the longest.
func Closest(edits int) Filter {
	var pending []Hit
	return func(hits []Hit, frontier int64) ([]Hit, int64) {
		pending = append(pending, hits...)
		// A hit that reaches past the frontier may yet lose to one that is still to come. Then
		// a worse hit that it overlaps would win after all, and so on. Such a chain has one
		// link for each distance, so the frontier moves back over that many hits.
		for range max(edits, 1) {
			if i := slices.IndexFunc(pending, func(h Hit) bool { return h.End > frontier }); i >= 0 {
				frontier = min(frontier, pending[i].Start)
			}
		}
		kept := slices.DeleteFunc(choose(pending, edits), func(h Hit) bool { return h.Start >= frontier })
		takenUpTo := map[int32]int64{}
		for _, h := range kept {
			takenUpTo[h.Pattern] = h.End
		}
		pending = slices.DeleteFunc(pending, func(h Hit) bool { return h.Start < max(frontier, takenUpTo[h.Pattern]) })
		return kept, frontier
	}
}

// choose returns the hits that no better one overlaps. For each pattern it takes all that fit
// at distance 0, then all that still fit at distance 1, and so on.
func choose(hits []Hit, edits int) (chosen []Hit) {
	byPattern := func(a, b Hit) int { return cmp.Compare(a.Pattern, b.Pattern) }
	if !slices.IsSortedFunc(hits, byPattern) {
		hits = slices.Clone(hits)
		slices.SortStableFunc(hits, byPattern)
	}
	for len(hits) > 0 {
		n, _ := slices.BinarySearchFunc(hits, Hit{Pattern: hits[0].Pattern + 1}, byPattern)
		var taken []Hit
		for distance := range int32(edits) + 1 {
			taken = fillGaps(taken, hits[:n], distance)
		}
		chosen, hits = append(chosen, taken...), hits[n:]
	}
	Sort(chosen)
	return chosen
}

// fillGaps returns the closer hits together with those at this distance that fit between them.
// Among the latter it prefers the leftmost, and of those the longest.
func fillGaps(closer, hits []Hit, distance int32) (taken []Hit) {
	for _, h := range hits {
		if h.Distance != distance {
			continue
		}
		for len(closer) > 0 && closer[0].End <= h.Start {
			taken, closer = append(taken, closer[0]), closer[1:]
		}
		switch last := len(taken) - 1; {
		case len(closer) > 0 && closer[0].Start < h.End:
		case last < 0 || taken[last].End <= h.Start:
			taken = append(taken, h)
		case taken[last].Start == h.Start:
			taken[last] = h
		}
	}
	return append(taken, closer...)
}

// First returns the Filter that keeps the first hits of each pattern, up to a limit.
func First(limit int64) Filter {
	seen := map[int32]int64{}
	return func(hits []Hit, frontier int64) ([]Hit, int64) {
		return slices.DeleteFunc(hits, func(h Hit) bool {
			seen[h.Pattern]++
			return seen[h.Pattern] > limit
		}), frontier
	}
}
