package words

import (
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestSplitAgreesWithAnExpression(t *testing.T) {
	var s Splitter
	split := func(text string) (all []string) {
		s.Split([]byte(text))
		for i, start := range s.Starts {
			all = append(all, text[start:s.Ends[i]])
		}
		return all
	}
	for seed := range testkit.Rounds(1500) {
		rng := testkit.Seeded(seed)
		text := testkit.Awkward(rng, rng.IntN(150)) + testkit.Letters(rng, "ab'’ ", rng.IntN(100))
		var want []string
		for _, at := range testkit.Words(text) {
			want = append(want, text[at[0]:at[1]])
		}
		cut := SafeCut([]byte(text[:rng.IntN(len(text)+1)]))
		if got := split(text); !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n got %+q\nwant %+q", seed, got, want)
		} else if got := append(split(text[:cut]), split(text[cut:])...); !slices.Equal(got, want) {
			t.Fatalf("seed %d: a cut at %d changes the words of %+q", seed, cut, text)
		}
	}
}
