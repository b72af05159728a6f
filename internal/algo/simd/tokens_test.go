package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTokenKernelAgreesWithItsTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var fast TokenHasher
	for round := range 3000 {
		alphabet := []string{"a ", "abcXYZ09 ", "thequickbrownfox, \n", ""}[round%4]
		text := make([]byte, rng.IntN(400))
		for i := range text {
			if text[i] = byte(rng.Uint32()); alphabet != "" {
				text[i] = alphabet[rng.IntN(len(alphabet))]
			}
		}
		var plain TokenHasher
		plain.hashPortable(text)
		for len(plain.Hashes)%TokensPerGroup != 0 {
			plain.Hashes = append(plain.Hashes, 0)
		}
		fast.Hash(text)
		if !slices.Equal(fast.Hashes, plain.Hashes) || !slices.Equal(fast.Offsets, plain.Offsets) {
			t.Fatalf("%q: hashes %v at %v, want %v at %v", text, fast.Hashes, fast.Offsets, plain.Hashes, plain.Offsets)
		}
	}
}
