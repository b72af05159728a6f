package matcher

import (
	"bytes"
	"math/bits"
	"sync"

	"github.com/concord-search/concord/internal/algo/simd"
)

// vectorized has a vector kernel find the positions at which three of the pattern's bytes
// are in place, and compares the whole pattern only there. Should that cost more than reading
// the text, as it does for "aaa…a" in "aaa…a", the rest of the text goes to Knuth-Morris-Pratt.
type vectorized struct {
	pattern     []byte
	fingerprint simd.Fingerprint
	linear      func() *kmp // The fallback is built only if it is needed.
}

// maxComparedPerByte is how many bytes may be compared for each byte of text passed, before
// the search goes over to Knuth-Morris-Pratt. Comparing is about that much quicker than one of its steps.
const maxComparedPerByte = 32

func newSIMD(pattern []byte) *vectorized {
	return &vectorized{
		pattern:     pattern,
		fingerprint: simd.NewFingerprint(pattern),
		linear:      sync.OnceValue(func() *kmp { return newKMP(pattern) }),
	}
}

func (m *vectorized) Each(text []byte, yield func(start int) bool) {
	size := len(m.pattern)
	starts := len(text) - size + 1
	wholeSteps := starts &^ (simd.Lanes - 1)
	compared := 0
	for at := 0; at < starts; at += simd.Lanes {
		var candidates uint64 // Bit i stands for position at+i.
		switch {
		case at < wholeSteps:
			at, candidates = m.fingerprint.Next(text, at, wholeSteps)
			if candidates == 0 {
				at -= simd.Lanes // The loop then goes on at wholeSteps.
			}
		case at > 0:
			// The last, partial step overlaps the one before it.
			_, candidates = m.fingerprint.Next(text, starts-simd.Lanes, starts)
			candidates >>= at + simd.Lanes - starts
		default:
			candidates = m.fingerprint.Mask(text, 0, starts)
		}
		for ; candidates != 0; candidates &= candidates - 1 {
			start := at + bits.TrailingZeros64(candidates)
			compared += size
			if compared > maxComparedPerByte*(start+size) {
				m.linear().Each(text[start:], func(i int) bool { return yield(start + i) })
				return
			}
			if (size <= simd.FingerprintSize || bytes.Equal(text[start:start+size], m.pattern)) && !yield(start) {
				return
			}
		}
	}
}
