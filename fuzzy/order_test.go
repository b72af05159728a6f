package fuzzy

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestSortedOrderEqualsAStableSort(t *testing.T) {
	rng := testkit.Seeded(1)
	for range 50 {
		keys, want := make([]string, rng.IntN(500)), []uint32{}
		for i := range keys {
			keys[i], want = testkit.Letters(rng, "aaaaaaaa\x00é", rng.IntN(12)), append(want, uint32(i))
		}
		tie := func(i, j uint32) int { return cmp.Compare(i%3, j%3) }
		slices.SortStableFunc(want, func(i, j uint32) int { return cmp.Or(strings.Compare(keys[i], keys[j]), tie(i, j)) })
		if got := sortedOrder(len(keys), func(i uint32) string { return keys[i] }, tie); !slices.Equal(got, want) {
			t.Fatalf("%q:\ngot  %v\nwant %v", keys, got, want)
		}
	}
}
