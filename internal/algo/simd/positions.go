package simd

import (
	"math/bits"
	"slices"
)

// AppendPositions appends base plus the position of each set bit of a mask.
func AppendPositions(positions []int32, base int32, mask uint64) []int32 {
	positions = slices.Grow(positions, 64)
	writePositions((*[64]int32)(positions[len(positions):][:64]), base, mask)
	return positions[:len(positions)+bits.OnesCount64(mask)]
}

// writePositionsPortable writes sixteen positions at a time, needed or not, since a loop that depended on
// their number would mostly be mispredicted.
func writePositionsPortable(out *[64]int32, base int32, mask uint64) {
	for first := 0; mask != 0; first += 16 {
		for i := first; i < first+16; i += 2 {
			out[i&63] = base + int32(bits.TrailingZeros64(mask))
			mask &= mask - 1
			out[(i+1)&63] = base + int32(bits.TrailingZeros64(mask))
			mask &= mask - 1
		}
	}
}
