package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAppendPositionsListsTheSetBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	masks := []uint64{0, 1, 1 << 63, math.MaxUint64}
	for range 500 {
		masks = append(masks, rng.Uint64()&rng.Uint64()>>rng.IntN(64), rng.Uint64()|rng.Uint64())
	}
	for _, mask := range masks {
		want := []int32{7}
		for i := range int32(64) {
			if mask>>i&1 != 0 {
				want = append(want, 100+i)
			}
		}
		var portable [64]int32
		writePositionsPortable(&portable, 100, mask)
		if got := AppendPositions([]int32{7}, 100, mask); !slices.Equal(got, want) || !slices.Equal(portable[:len(want)-1], want[1:]) {
			t.Fatalf("%#x: got %v and %v", mask, got, portable)
		}
	}
}
