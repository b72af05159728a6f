package scan

// Longest returns the Filter that keeps hits which do not overlap, whatever their patterns. It prefers the
// leftmost, then the longest, then the closest, then the first pattern.
//
// For each pattern that competes, originals has the number of the first pattern with the same text. Such repeats
// win together. The hits of any later patterns, which are the partners of [Near], all pass.
func Longest(originals []int32) Filter {
	var free int64 // The last hit that was kept ends here.
	competes := func(h Hit) bool { return int(h.Pattern) < len(originals) }
	return func(hits []Hit, watermark int64) ([]Hit, int64) {
		kept := hits[:0]
		// The hits that start together come in one call, in the order of their patterns, so none need be held back.
		for len(hits) > 0 {
			best, n := hits[0], 1
			for ; n < len(hits) && hits[n].Start == best.Start; n++ {
				if h := hits[n]; competes(h) && (h.End > best.End || h.End == best.End && h.Distance < best.Distance) {
					best = h
				}
			}
			wins := competes(best) && best.Start >= free
			if wins {
				free = best.End
			}
			for _, h := range hits[:n] {
				if !competes(h) || wins && h.End == best.End && originals[h.Pattern] == originals[best.Pattern] {
					kept = append(kept, h)
				}
			}
			hits = hits[n:]
		}
		return kept, watermark
	}
}

// Originals returns, for each pattern, the number of the first pattern with the same text.
func Originals(patterns []string) []int32 {
	originals := make([]int32, len(patterns))
	first := make(map[string]int32, len(patterns))
	for i, pattern := range patterns {
		if _, seen := first[pattern]; !seen {
			first[pattern] = int32(i)
		}
		originals[i] = first[pattern]
	}
	return originals
}
