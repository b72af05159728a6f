package spill

import (
	"os"
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestSorterAgreesWithASortInMemory(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	for seed := range testkit.Rounds(30) {
		rng := testkit.Seeded(seed)
		limit := testkit.Pick(rng, 0, 1, 50, 3000)
		s := NewSorter(limit, testkit.Pick(rng, 5000, 1<<20))
		var got, want []string
		for range rng.IntN(5000) {
			want = append(want, testkit.Letters(rng, "a\x00b", rng.IntN(14)))
			testkit.Must(t, s.Add([]byte(want[len(want)-1])))
		}
		slices.Sort(want)
		if limit > 0 {
			want = want[:min(len(want), limit)]
		}
		testkit.Must(t, s.Each(func(record []byte) error { got = append(got, string(record)); return nil }))
		if left, _ := os.ReadDir(dir); !slices.Equal(got, want) || len(left) > 0 {
			t.Fatalf("seed %d: %d records, want %d; %d files to be seen", seed, len(got), len(want), len(left))
		}
		testkit.Must(t, s.Close())
	}
}
