package cascade

import (
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestWaveKernelsAgreeWithTheirTwins(t *testing.T) {
	if !hasFastGathers() {
		t.Skip("no vector kernel runs here")
	}
	rng := testkit.Seeded(1)
	for range 200 {
		table, sparseness := newFlagTable(0), 1<<rng.IntN(4)
		for i := range table.flags {
			if rng.IntN(sparseness) == 0 {
				table.flags[i] = byte(1 + rng.IntN(goesOn|endsHere))
			}
		}
		text := []byte(testkit.Letters(rng, "abcdefgh", Stride+40))
		count, mask := testkit.Pick(rng, Stride, 1+rng.IntN(Stride)), byteMask(1+rng.IntN(8))
		fast, plain := new(wave), new(wave)
		alive, want := fast.begin(text, count, table, mask), plain.beginPortable(text, count, table, mask)
		if !slices.Equal(fast.alive[:alive], plain.alive[:want]) {
			t.Fatalf("of %d positions, %d begin and %d should", count, alive, want)
		}
		for depth := 0; depth < 32; depth += 8 {
			var ending, wantEnding int
			alive, ending = fast.advance(text[depth:], alive, table, mask)
			want, wantEnding = plain.advancePortable(text[depth:], want, table, mask)
			if !slices.Equal(fast.alive[:alive], plain.alive[:want]) || !slices.Equal(fast.hash[:alive], plain.hash[:want]) ||
				!slices.Equal(fast.ending[:ending], plain.ending[:wantEnding]) || !slices.Equal(fast.endsHash[:ending], plain.endsHash[:wantEnding]) {
				t.Fatalf("at depth %d, %d live and %d end; want %d and %d", depth, alive, ending, want, wantEnding)
			}
		}
	}
}
