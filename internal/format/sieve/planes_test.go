package sieve

import (
	"math/rand/v2"
	"testing"
)

func TestPlanesMakeTheTileOfTheirBlocks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var got, want Tile
	var planes [8]plane
	var block plane
	for number := range 64 {
		for range rows / 2 {
			row := rng.IntN(rows)
			block[row] = 1
			want[row] |= 1 << number
		}
		planes[number/8].take(&block, number%8)
	}
	if got.interleave(&planes); got != want {
		t.Error("the tile differs from one that is set a bit at a time")
	}
}
