package simd

import (
	"math/rand/v2"
	"testing"
)

func TestDotKernelAgreesWithPlainArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		size := DotStep * rng.IntN(40)
		bytes, weights := make([]byte, size), make([]int16, size)
		var want int32
		for i := range size {
			bytes[i], weights[i] = byte(rng.Uint32()), int16(rng.IntN(4095)-2047)
			want += int32(int8(bytes[i])) * int32(weights[i])
		}
		if got, plain := Dot(bytes, weights), dotPortable(bytes, weights); got != want || plain != want {
			t.Fatalf("%d numbers: got %d and %d, want %d", size, got, plain, want)
		}
	}
}
