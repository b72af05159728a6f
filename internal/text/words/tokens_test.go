package words

import (
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestCountTokensAgreesWithTokens(t *testing.T) {
	for seed := range testkit.Rounds(2000) {
		rng := testkit.Seeded(seed)
		text := []byte(testkit.Letters(rng, "abZ9 ,", rng.IntN(200)) + testkit.Awkward(rng, rng.IntN(4)) + testkit.Letters(rng, "ab ", 100))
		to, want := rng.IntN(len(text)), 0
		for range Tokens(text[:to]) {
			want++
		}
		if got := CountTokens(text, 0, to); got != want {
			t.Fatalf("seed %d: %d tokens in %q, want %d", seed, got, text[:to], want)
		}
	}
}
