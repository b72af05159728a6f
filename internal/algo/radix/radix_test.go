package radix

import (
	"cmp"
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// The texts repeat, share long prefixes and hold zero bytes, which the padding of a short text looks like.
func TestSortEqualsASortByComparison(t *testing.T) {
	for seed := range testkit.Rounds(300) {
		rng := testkit.Seeded(seed)
		texts := make([]string, rng.IntN(1<<rng.IntN(10)))
		var numbers []uint32
		for _, number := range rng.Perm(len(texts)) {
			texts[number] = testkit.Pick(rng, "", "", "sevench", "a long prefix") + testkit.Letters(rng, "\x00aя", rng.IntN(1<<rng.IntN(5)))
			if rng.IntN(8) > 0 {
				numbers = append(numbers, uint32(number))
			}
		}
		tie := func(a, b uint32) int { return cmp.Compare(b%3, a%3) }
		want := slices.SortedFunc(slices.Values(numbers), func(a, b uint32) int {
			return cmp.Or(cmp.Compare(texts[a], texts[b]), tie(a, b), cmp.Compare(a, b))
		})
		byBytes := slices.Clone(numbers)
		Sort(numbers, func(number uint32) string { return texts[number] }, tie)
		Sort(byBytes, func(number uint32) []byte { return []byte(texts[number]) }, tie)
		if !slices.Equal(numbers, want) || !slices.Equal(byBytes, want) {
			t.Fatalf("seed %d: got %v and %v, want %v", seed, numbers, byBytes, want)
		}
	}
}
