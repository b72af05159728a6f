package matcher

import (
	"bytes"
	"math/bits"
	"sync"
)

// lanes is the number of positions that the kernel tests in one step.
const lanes = 64

// simd has a vector kernel find the positions at which three of the pattern's
// bytes are in place, and compares the whole pattern only there. Should that
// cost more than reading the text, as it does for "aaa…a" in "aaa…a", the rest of
// the text goes to Knuth-Morris-Pratt.
type simd struct {
	pattern []byte
	probe   probe
	linear  func() *kmp
}

func newSIMD(pattern []byte) *simd {
	return &simd{
		pattern: pattern,
		probe:   rarestBytes(pattern),
		linear:  sync.OnceValue(func() *kmp { return newKMP(pattern) }),
	}
}

func (m *simd) Each(text []byte, yield func(start int) bool) {
	size := len(m.pattern)
	starts := len(text) - size + 1
	wholeSteps := starts &^ (lanes - 1)
	probedWhole := size <= len(m.probe.offset)
	compared := 0
	for at := 0; at < starts; at += lanes {
		var mask uint64
		switch {
		case at < wholeSteps:
			at, mask = m.probe.next(text, at, wholeSteps)
			if mask == 0 {
				at -= lanes
			}
		case at > 0:
			// The last, partial step overlaps the one before it.
			_, mask = m.probe.next(text, starts-lanes, starts)
			mask >>= at + lanes - starts
		default:
			mask = m.probe.mask(text, 0, starts)
		}
		for ; mask != 0; mask &= mask - 1 {
			start := at + bits.TrailingZeros64(mask)
			compared += size
			if compared > 32*(start+size) {
				m.linear().Each(text[start:], func(i int) bool { return yield(start + i) })
				return
			}
			if (probedWhole || bytes.Equal(text[start:start+size], m.pattern)) && !yield(start) {
				return
			}
		}
	}
}
