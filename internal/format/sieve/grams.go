package sieve

// longRow returns the row of a 4-gram. A gram is its bytes as a little-endian number.
func longRow(gram uint32) uint32 { return gram * 0x9E3779B1 >> (32 - hashBits) }

// shortRow returns the row of the 3-gram in the low bytes of gram.
func shortRow(gram uint32) uint32 {
	return gram<<8*0x85EBCA6B>>(32-hashBits) + signatureBits - 1<<hashBits
}
