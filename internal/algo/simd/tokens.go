package simd

import "slices"

const (
	// TokenHashBits is the size of a token's hash.
	TokenHashBits = 12
	// TokensPerGroup is how many tokens share one of the offsets of a TokenHasher.
	TokensPerGroup = 16
	// OffsetStep is what those offsets are rounded down to.
	OffsetStep = 32

	hashedPrefix   = 6
	hashMultiplier = 40503 // This is 2¹⁶ over the golden ratio.
)

// A TokenHasher hashes each run of ASCII letters and digits in a text. Any other byte parts two tokens.
// A hash is of the token's first six bytes, in lower case. The zero TokenHasher is ready, and is for one goroutine.
type TokenHasher struct {
	// Hashes has one for each token, and then zeros up to a whole number of groups.
	Hashes []uint16
	// Offsets has, for each group that is full, where its last token starts, rounded down.
	Offsets []int32

	lowered []byte
}

// Hash fills in Hashes and Offsets for a text.
func (h *TokenHasher) Hash(text []byte) {
	h.Hashes, h.Offsets = h.Hashes[:0], h.Offsets[:0]
	h.hash(text)
	tokens := len(h.Hashes)
	padded := (tokens + TokensPerGroup - 1) / TokensPerGroup * TokensPerGroup
	h.Hashes = slices.Grow(h.Hashes, TokensPerGroup)[:padded]
	clear(h.Hashes[tokens:])
}

func (h *TokenHasher) hashPortable(text []byte) {
	for at := 0; at < len(text); at++ {
		start := at
		for at < len(text) && lowerTokenByte(text[at]) != 0 {
			at++
		}
		if at == start {
			continue
		}
		h.Hashes = append(h.Hashes, HashToken(text[start:at]))
		if len(h.Hashes)%TokensPerGroup == 0 {
			h.Offsets = append(h.Offsets, int32(start/OffsetStep*OffsetStep))
		}
	}
}

// HashToken returns the hash that a TokenHasher gives one token.
func HashToken[Text string | []byte](token Text) (hash uint16) {
	for i := range hashedPrefix {
		if i < len(token) {
			hash += uint16(lowerTokenByte(token[i]))
		}
		hash *= hashMultiplier
	}
	return hash >> (16 - TokenHashBits)
}

// lowerTokenByte returns a letter in lower case, a digit as it is, and 0 for any other byte.
func lowerTokenByte(b byte) byte {
	if lower := b | 0x20; lower-'a' < 26 || b-'0' < 10 {
		return lower
	}
	return 0
}
