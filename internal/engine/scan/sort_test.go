package scan

import (
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestMergingRunsEqualsSorting(t *testing.T) {
	rng, sorter := testkit.Seeded(1), new(Sorter)
	for range 1000 {
		var hits []Hit
		for range rng.IntN(12) {
			start := int64(0)
			for range rng.IntN(9) {
				start += rng.Int64N(4)
				hits = append(hits, Hit{Start: start, End: start + rng.Int64N(2), Pattern: rng.Int32N(2)})
			}
		}
		want := slices.SortedFunc(slices.Values(hits), compareHits)
		if sorter.Sort(hits); !slices.Equal(hits, want) {
			t.Fatalf("%v, want %v", hits, want)
		}
	}
}
