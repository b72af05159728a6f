package scan

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"
)

// DocumentEnd is the watermark that tells a Filter that its document has no more hits.
const DocumentEnd = math.MaxInt64

// A Filter keeps or drops hits by their neighbours, which may have been found in other ranges.
//
// It is called with the hits of one document, in order and a few at a time. The watermark
// promises that no later hit starts before it. The filter returns the hits that it has decided
// to keep, and holds back those whose fate a later hit could still change. It also returns a
// watermark for its own output, so that filters can be chained. It may write over the hits that it is given.
type Filter func(hits []Hit, watermark int64) ([]Hit, int64)

// Closest returns the Filter of an approximate search. Of one pattern's overlapping hits it
// keeps the closest, then the leftmost, then the longest.
func Closest(edits int) Filter {
	var pending []Hit
	var sorter Sorter
	var longest int64
	var distances uint // Bit d is set once a hit at edit distance d has been seen.
	return func(hits []Hit, watermark int64) ([]Hit, int64) {
		pending = append(pending, hits...)
		for i := range hits {
			longest = max(longest, hits[i].End-hits[i].Start)
			distances |= 1 << hits[i].Distance
		}
		// A hit that reaches past the watermark may yet lose to one that is still to come. Then
		// a worse hit that it overlaps would win after all, and so on. Such a chain has one
		// link for each distance, so the watermark moves back over that many hits.
		for range max(edits, 1) {
			late := pending[countBefore(pending, watermark-longest):]
			if i := slices.IndexFunc(late, func(h Hit) bool { return h.End > watermark }); i >= 0 {
				watermark = min(watermark, late[i].Start)
			}
		}
		chosen := choose(pending, distances)
		sorter.Sort(chosen)
		kept := chosen[:countBefore(chosen, watermark)]
		pending = dropFirst(pending, countBefore(pending, watermark))
		for _, taken := range kept {
			if taken.End > watermark {
				pending = slices.DeleteFunc(pending, func(h Hit) bool { return h.Pattern == taken.Pattern && h.Start < taken.End })
			}
		}
		return kept, watermark
	}
}

// countBefore returns how many of some sorted hits start before an offset.
func countBefore(hits []Hit, offset int64) int {
	return sort.Search(len(hits), func(i int) bool { return hits[i].Start >= offset })
}

// choose returns the hits that no better hit overlaps, grouped by pattern. For each pattern it takes all the
// hits that fit at distance 0, then all that still fit at distance 1, and so on.
func choose(hits []Hit, distances uint) (chosen []Hit) {
	byPattern := func(a, b Hit) int { return cmp.Compare(a.Pattern, b.Pattern) }
	if slices.ContainsFunc(hits, func(h Hit) bool { return h.Pattern != hits[0].Pattern }) {
		hits = slices.Clone(hits)
		slices.SortStableFunc(hits, byPattern)
	}
	for len(hits) > 0 {
		n, _ := slices.BinarySearchFunc(hits, Hit{Pattern: hits[0].Pattern + 1}, byPattern)
		var taken []Hit
		for rest := distances; rest != 0; rest &= rest - 1 {
			taken = fillGaps(taken, hits[:n], int32(bits.TrailingZeros(rest)))
		}
		chosen = append(chosen, taken...)
		hits = hits[n:]
	}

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
	return func(hits []Hit, watermark int64) ([]Hit, int64) {
		return slices.DeleteFunc(hits, func(h Hit) bool {
			seen[h.Pattern]++
			return seen[h.Pattern] > limit
		}), watermark
	}
}
