//go:build !purego

package simd

import (
	"slices"
	"sync"

	"golang.org/x/sys/cpu"
)

// hashTokensAVX2 overwrites size bytes of text, a whole number of vectors. The byte before them and the vector after
// them must be zeros. It returns the number of tokens, and may write a group of hashes and one offset too many.
//
//go:noescape
func hashTokensAVX2(text *byte, size int, hashes *uint16, offsets *int32, packs *[256][16]byte) int

// lanePacks has a shuffle for each mask of eight bits, which brings the 16-bit lanes that the mask keeps to the front.
var lanePacks = sync.OnceValue(func() *[256][16]byte {
	var packs [256][16]byte
	for mask := range packs {
		kept := packs[mask][:0]
		for lane := range byte(8) {
			if mask>>lane&1 != 0 {
				kept = append(kept, 2*lane, 2*lane+1)
			}
		}
	}
	return &packs
})

func (h *TokenHasher) hash(text []byte) {
	if !cpu.X86.HasAVX2 || len(text) == 0 {
		h.hashPortable(text)
		return
	}
	size := (len(text) + vectorSize - 1) &^ (vectorSize - 1)
	h.lowered = slices.Grow(h.lowered[:0], size+2*vectorSize)[:size+2*vectorSize]
	padded := h.lowered[vectorSize:]
	clear(padded[copy(padded, text):])

	hashes := slices.Grow(h.Hashes, size/2+TokensPerGroup)[:1]
	offsets := slices.Grow(h.Offsets, size/2/TokensPerGroup+1)[:1]
	tokens := hashTokensAVX2(&padded[0], size, &hashes[0], &offsets[0], lanePacks())
	h.Hashes, h.Offsets = hashes[:tokens], offsets[:tokens/TokensPerGroup]
}
