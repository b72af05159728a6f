package fuzzy

import (
	"maps"
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// The alphabet has every label that vellum abbreviates, and enough others to give the root over 63 transitions.
func TestTheFSTReaderFindsWhatVellumWrote(t *testing.T) {
	rng, set := testkit.Seeded(4), map[string]bool{}
	word := func() string { return testkit.Letters(rng, commonLabels+"WUVяé南😀", 1+rng.IntN(6)) }
	for range 5000 {
		set[word()] = true
	}
	keys := slices.Sorted(maps.Keys(set))
	encoded, err := encodeFST(len(keys), func(i int) ([]byte, uint64) { return []byte(keys[i]), uint64(i) })
	testkit.Must(t, err)
	for i, key := range keys {
		f := fst{&part{source: sectionOf(encoded)}} // Nothing has been read yet.
		if number, ok := f.get(key); !ok || number != i {
			t.Fatalf("get(%q) = %d, %v; want %d", key, number, ok, i)
		}
		other := word()
		if _, ok := f.get(other); ok != set[other] {
			t.Fatalf("get(%q) reports %v", other, ok)
		}
	}
}
