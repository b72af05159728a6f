package scan

import (
	"cmp"
	"slices"
)

// compareHits gives the order in which hits are reported.
func compareHits(a, b Hit) int {
	if a.Start != b.Start {
		return cmp.Compare(a.Start, b.Start)
	}
	return cmp.Or(cmp.Compare(a.Pattern, b.Pattern), cmp.Compare(a.End, b.End))
}

// A Sorter puts hits in order. The zero value is ready, and is for one goroutine.
type Sorter struct{ spare []Hit }

// Sort sorts hits. A plan usually yields the hits of each pattern in order, so Sort is a natural merge sort when
// there are few such runs.
func (s *Sorter) Sort(hits []Hit) {
	const maxRuns = 8
	for runs, sorted := 1, runLength(hits); sorted < len(hits); runs++ {
		if runs == maxRuns {
			slices.SortFunc(hits, compareHits)
			return
		}
		next := runLength(hits[sorted:])
		s.merge(hits[:sorted+next], sorted)
		sorted += next
	}
}

// runLength returns how many of the first hits are in order.
func runLength(hits []Hit) int {
	for i := 1; i < len(hits); i++ {
		if hits[i-1].Start >= hits[i].Start && compareHits(hits[i-1], hits[i]) > 0 {
			return i
		}
	}
	return len(hits)
}

// merge merges the sorted runs hits[:middle] and hits[middle:].
func (s *Sorter) merge(hits []Hit, middle int) {
	s.spare = append(s.spare[:0], hits...)
	all := s.spare
	left, right := 0, middle
	out := 0
	for ; left < middle && right < len(all); out++ {
		// Which comes first is a toss-up, so this is arithmetic and not a branch.
		takeRight := int(uint64(all[right].Start-all[left].Start) >> 63)
		if all[left].Start == all[right].Start && compareHits(all[left], all[right]) > 0 {
			takeRight = 1
		}
		hits[out] = all[left+(right-left)&-takeRight]
		left, right = left+1-takeRight, right+takeRight
	}
	copy(hits[out:], all[left:middle]) // Any hits left in the right run are already in place.
}
