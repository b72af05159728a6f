package simd

import (
	"bytes"
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestBitmapKernelsAgreeWithTheirTwins(t *testing.T) {
	page := testkit.GuardedPage(t)
	for seed := range testkit.Rounds(3000) {
		rng := testkit.Seeded(seed)
		text := append([]byte(testkit.Letters(rng, "abABé", rng.IntN(300))), testkit.RandomBytes(seed, rng.IntN(100))...)
		text = append(page[len(page)-len(text):][:0], text...)
		check := func(what string, bitmap []uint64, least, most func(at int) bool) {
			for at := range len(bitmap) * Lanes {
				if isSet := bitmap[at/Lanes]>>(at%Lanes)&1 != 0; isSet && (at >= len(text) || !most(at)) || !isSet && at < len(text) && least(at) {
					t.Fatalf("seed %d: the %s has %v at %d of %q", seed, what, isSet, at, text)
				}
			}
		}

		var class Class
		members := testkit.RandomBytes(seed+1, rng.IntN(1<<rng.IntN(8)))
		for _, b := range members {
			class.Add(b)
		}
		isMember := func(at int) bool {
			return slices.ContainsFunc(members, func(b byte) bool { return b == text[at] || b&text[at] >= 0x80 })
		}
		check("class", class.Mark(slices.Repeat([]uint64{1}, 9), text), isMember, isMember)

		pattern := []byte(testkit.Letters(rng, "abé", 1+rng.IntN(4)))
		stencil := NewStencil(pattern, []byte(testkit.Letters(rng, "\x00\x20", len(pattern))))
		fits := func(at int) bool { return stencil.Fits(text[at:]) }
		bitmap := stencil.Mark(slices.Repeat([]uint64{1}, 9), text)
		check("stencil", bitmap, fits, func(at int) bool { return fits(at) || len(pattern) > FingerprintSize })
		twin := make([]uint64, max(len(text)-len(pattern)+1, 0)/Lanes)
		if stencil.markPortable(twin, text); !slices.Equal(twin, bitmap[:len(twin)]) {
			t.Fatalf("seed %d: the stencil gives %x, and its twin %x", seed, bitmap, twin)
		}

		reversed := make([]byte, len(text))
		Reverse(reversed, text)
		if slices.Reverse(reversed); !bytes.Equal(reversed, text) {
			t.Fatalf("seed %d: %q is reversed wrongly", seed, text)
		}
	}
}
