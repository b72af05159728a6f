package scan

import "slices"

// Near returns the Filter that keeps a hit only if a hit of each partner lies at most within bytes
// before or after it, without overlapping it. The partners are the patterns from first on, and
// their own hits are dropped.
func Near(first int32, count int, within int64) Filter {
	var pending []Hit
	partners := make([]partner, count)
	return func(hits []Hit, watermark int64) ([]Hit, int64) {
		for _, h := range hits {
			if h.Pattern < first {
				pending = append(pending, h)
			} else {
				partners[h.Pattern-first].add(h)
			}
		}
		kept := hits[:0]
		decided := 0
		for _, h := range pending {
			if allNear(partners, h, within) {
				kept = append(kept, h)
			} else if h.End+within >= watermark {
				watermark = min(watermark, h.Start)
				break
			}
			decided++
		}
		pending = dropFirst(pending, decided)
		for i := range partners {
			partners[i].forget(watermark, within)
		}
		return kept, watermark
	}
}

func allNear(partners []partner, h Hit, within int64) bool {
	for i := range partners {
		if !partners[i].isNear(h, within) {
			return false
		}
	}
	return true
}

// dropFirst drops the first count items. If few are left, it moves them to the front so that the memory is
// reused.
func dropFirst[T any](items []T, count int) []T {
	if len(items)-count > count {
		return items[count:]
	}
	return append(items[:0], items[count:]...)
}

// A partner holds the starts and the ends of the recent hits of one pattern, each list sorted.
type partner struct {
	starts, ends []int64
	// isNear is asked about hits in order, so each call resumes at these indexes.
	nextStart, nextEnd int
}

func (p *partner) add(h Hit) {
	p.starts, p.ends = append(p.starts, h.Start), append(p.ends, h.End)
	for i := len(p.ends) - 1; i > 0 && p.ends[i-1] > h.End; i-- {
		p.ends[i-1], p.ends[i] = h.End, p.ends[i-1]
	}
}

func (p *partner) isNear(h Hit, within int64) bool {
	for p.nextEnd < len(p.ends) && p.ends[p.nextEnd] < h.Start-within {
		p.nextEnd++
	}
	if p.nextEnd < len(p.ends) && p.ends[p.nextEnd] <= h.Start {
		return true
	}
	for p.nextStart < len(p.starts) && p.starts[p.nextStart] < h.Start {
		p.nextStart++
	}
	next := p.nextStart
	if next < len(p.starts) && p.starts[next] < h.End { // That hit overlaps h.
		next, _ = slices.BinarySearch(p.starts, h.End)
	}
	return next < len(p.starts) && p.starts[next] <= h.End+within
}

// forget drops the hits that are too far back to be near any hit from the watermark on.
func (p *partner) forget(watermark, within int64) {
	staleStarts, _ := slices.BinarySearch(p.starts, watermark)
	staleEnds, _ := slices.BinarySearch(p.ends, watermark-within)
	*p = partner{starts: dropFirst(p.starts, staleStarts), ends: dropFirst(p.ends, staleEnds)}
}
