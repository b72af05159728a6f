package scan

import (
	"cmp"
	"math"
	"slices"
)

// DocumentEnd is the frontier that tells a Filter that its document has no more hits.
const DocumentEnd = math.MaxInt64

// A Filter decides on hits by their neighbours, which may belong to other ranges. It is
// given the hits of one document in order, with a frontier before which no later hit
// starts, and returns the same for the hits that it keeps.
type Filter func(hits []Hit, frontier int64) ([]Hit, int64)

// Closest keeps, of a pattern's overlapping hits, the closest, then the leftmost, then the longest.
func Closest(edits int) Filter {
	var pending []Hit
	return func(hits []Hit, frontier int64) ([]Hit, int64) {
		pending = append(pending, hits...)
		// A hit's fate hangs on closer hits to its right, theirs on closer ones still,
		// and so on: one step back from the frontier for each distance. The first step
		// also holds back what could overlap a hit still to come.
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

// choose takes hits greedily, best first: it sweeps each pattern's once for each distance.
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

// fillGaps adds to closer, in order, the hits at a distance that fit between them: the
// leftmost first, and of those the longest.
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

// Near keeps the hits that have one of the pattern partner at most within bytes before
// or after them, and not overlapping them. It drops the partner's own.
func Near(partner int32, within int64) Filter {
	var pending []Hit
	var starts, ends []int64 // of the partner's hits, each sorted
	anyBetween := func(sorted []int64, low, high int64) bool {
		i, _ := slices.BinarySearch(sorted, low)
		return i < len(sorted) && sorted[i] <= high
	}
	return func(hits []Hit, frontier int64) (kept []Hit, _ int64) {
		for _, h := range hits {
			if h.Pattern != partner {
				pending = append(pending, h)
				continue
			}
			i, _ := slices.BinarySearch(ends, h.End)
			starts, ends = append(starts, h.Start), slices.Insert(ends, i, h.End)
		}
		for ; len(pending) > 0; pending = pending[1:] {
			h := pending[0]
			if anyBetween(ends, h.Start-within, h.Start) || anyBetween(starts, h.End, h.End+within) {
				kept = append(kept, h)
			} else if h.End+within >= frontier {
				frontier = min(frontier, h.Start)
				break
			}
		}
		staleStarts, _ := slices.BinarySearch(starts, frontier)
		staleEnds, _ := slices.BinarySearch(ends, frontier-within)
		starts, ends = starts[staleStarts:], ends[staleEnds:]
		return kept, frontier
	}
}
