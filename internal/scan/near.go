package scan

import "slices"

// Near returns the Filter that keeps a hit only if a hit of each partner lies at most within bytes
// before or after it, without overlapping it. The partners are the patterns from first on, and
// their own hits are dropped.
func Near(first int32, count int, within int64) Filter {
	var pending []Hit
	partners := make([]partner, count)
	return func(hits []Hit, frontier int64) (kept []Hit, _ int64) {
		for _, h := range hits {
			if h.Pattern < first {
				pending = append(pending, h)
			} else {
				partners[h.Pattern-first].add(h)
			}
		}
		for ; len(pending) > 0; pending = pending[1:] {
			h := pending[0]
			if !slices.ContainsFunc(partners, func(p partner) bool { return !p.isNear(h, within) }) {
				kept = append(kept, h)
			} else if h.End+within >= frontier {
				frontier = min(frontier, h.Start)
				break
			}
		}
		for i := range partners {
			partners[i].forget(frontier, within)
		}
		return kept, frontier
	}
}

// A partner is where the recent hits of one pattern start and end, each list sorted.
type partner struct{ starts, ends []int64 }

func (p *partner) add(h Hit) {
	i := len(p.ends)
	for i > 0 && p.ends[i-1] > h.End {
		i--
	}
	p.starts, p.ends = append(p.starts, h.Start), slices.Insert(p.ends, i, h.End)
}

func (p *partner) isNear(h Hit, within int64) bool {
	anyBetween := func(sorted []int64, low, high int64) bool {
		i, _ := slices.BinarySearch(sorted, low)
		return i < len(sorted) && sorted[i] <= high
	}
	return anyBetween(p.ends, h.Start-within, h.Start) || anyBetween(p.starts, h.End, h.End+within)
}

// forget drops what is too far back for any hit from the frontier on.
func (p *partner) forget(frontier, within int64) {
	staleStarts, _ := slices.BinarySearch(p.starts, frontier)
	staleEnds, _ := slices.BinarySearch(p.ends, frontier-within)
	p.starts, p.ends = p.starts[staleStarts:], p.ends[staleEnds:]
}
