// Package compress shrinks text in blocks that each decode alone, at close to the speed of a copy.
//
// A search reads 4 KiB here and there, which is too little for a compressor that learns as it
// goes. So all blocks share a codebook of up to 65,536 strings, learned from a sample of the
// text, and a block is stored as the 16-bit codes of the strings that spell it. Decoding takes
// one 16-byte copy for each code. The idea is that of OnPair (arXiv 2508.02280).
//
// A stored codebook is an entry of 16 bytes for each code: its string, zeros, and in the last
// byte the length of the string. Codes 0 to 255 are the single bytes, so any text can be spelled.
// A stored block is its codes, little-endian.
package compress

import (
	"encoding/binary"
	"errors"
)

const (
	// MaxBlock is the most text that one block may hold.
	MaxBlock = 4096

	maxCodes  = 1 << 16
	codeSize  = 2
	entrySize = 16
	maxLength = entrySize - 1

	// Room is what Decode needs for a block. Malformed codes may spell far more than a block,
	// and with room for the most that they can spell, no code needs a check of its own.
	Room       = maxSpelled + entrySize
	maxSpelled = MaxBlock / codeSize * entrySize
)

// ErrMalformed is the error for bytes that no Encoder wrote.
var ErrMalformed = errors.New("malformed compressed text")

// A Codebook decodes blocks. Its first bytes are what [Encoder.Codebook] returned. It is safe for
// concurrent use. It has an entry for every possible code, so that decoding needs no bounds
// check; the memory of those that are not in use is never touched.
type Codebook [maxCodes * entrySize]byte

// Decode writes the text of a block to the start of dst, and returns its size. It may change
// the rest of dst too. Given only the first codes of a block, it gives the start of the text.
func (c *Codebook) Decode(dst *[Room]byte, block []byte) (int, error) {
	if len(block) > MaxBlock || len(block)%codeSize != 0 {
		return 0, ErrMalformed
	}
	return c.decode(dst, block), nil
}

func (c *Codebook) decodePortable(dst *[Room]byte, block []byte) (size int) {
	for ; len(block) >= codeSize; block = block[codeSize:] {
		entry := (*[entrySize]byte)(c[int(binary.LittleEndian.Uint16(block))*entrySize:])
		*(*[entrySize]byte)(dst[size&(maxSpelled-1):]) = *entry
		size += int(entry[maxLength] & maxLength)
	}
	return size
}
