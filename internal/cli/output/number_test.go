package output

import (
	"strconv"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestNumbersAreWrittenAsStrconvDoes(t *testing.T) {
	rng := testkit.Seeded(1)
	for small := range int64(10_001) { // Each half of a number is one of these.
		for _, n := range []int64{small, small * 10_001, 99_995_000 + small, -small, rng.Int64N(1 << (1 + rng.IntN(40)))} {
			if got := string(appendNumber([]byte("x"), n)); got != "x"+strconv.FormatInt(n, 10) {
				t.Fatalf("%d is written as %q", n, got)
			}
		}
	}
}
