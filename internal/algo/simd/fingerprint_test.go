package simd

import (
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// Without a vector kernel this still checks the twin, against a test of one position at a time.
func TestTheKernelAgreesWithItsTwin(t *testing.T) {
	page, rng := testkit.GuardedPage(t), testkit.Seeded(3)
	copy(page, testkit.Letters(rng, "aaab", len(page)))
	for _, pattern := range []string{"b", "ab", "bab", "bbabb", strings.Repeat("a", 70) + "bb"} {
		f := NewFingerprint([]byte(pattern))
		for size := Lanes + len(pattern); size < 280; size++ {
			for gap := range Lanes {
				for _, text := range [][]byte{page[gap:][:size], page[len(page)-gap-size:][:size]} {
					end := (size - len(pattern) + 1) &^ (Lanes - 1)
					at, mask := f.Next(text, 0, end)
					wantAt, wantMask := f.nextPortable(text, 0, end)
					if at != wantAt || mask != wantMask || at < end && mask != f.Mask(text, at, Lanes) {
						t.Fatalf("%q in %q: kernel %d %b, twin %d %b", pattern, text, at, mask, wantAt, wantMask)
					}
				}
			}
		}
	}
}
