// Package simd scans text with vector instructions. A [Fingerprint] tests 64
// positions at a time for three bytes of a pattern, as in Muła's "SIMD-friendly
// algorithms for substring searching". The functions of text.go find non-ASCII
// bytes, count line ends and validate UTF-8. Those of bitmap.go mark every
// place where a class of bytes or a short string is.
//
// The fingerprint has kernels for AVX-512, AVX2 and NEON, and the others for
// AVX2. Every kernel is tested against a plain twin in Go.
package simd

import (
	"encoding/binary"
	"strings"
)

// byFrequency lists the usual bytes of prose and source code, rarest first.
const byFrequency = "ZQJXzjq[]#{}KYVWx!?:<>UGHBFMLOPD123\"'=*/NCRAISET-;()0kv\r,.b_\t\nywgpfmuclhdrsnioate "

// commonness guesses how often b occurs in a text that holds the pattern.
func commonness(b byte) int {
	switch {
	case b >= 0xC0: // A few lead bytes are shared by a whole script.
		return len(byFrequency)
	case b >= 0x80:
		return len(byFrequency) / 2
	}
	return strings.LastIndexByte(byFrequency, b)
}

// NewFingerprint chooses the bytes of pattern that are likely to be rarest in a text. It
// prefers bytes that differ from each other, which keeps it selective on repetitive text.
func NewFingerprint(pattern []byte) Fingerprint {
	const sameValue, sameOffset = 1 << 8, 1 << 16
	var f Fingerprint
	for n := range f.offset {
		best := 0
		for i, b := range pattern {
			cost := commonness(b)
			for chosen := range n {
				if f.offset[chosen] == i {
					cost += sameOffset
				} else if f.value[chosen] == b {
					cost += sameValue
				}
			}
			if i == 0 || cost < best {
				best = cost
				f.offset[n], f.value[n] = i, b
			}
		}
	}
	return f
}

// Mask sets bit i if the fingerprint fits at start+i, for i below count. It is for a text
// that is too short for one step of [Fingerprint.Next].
func (f *Fingerprint) Mask(text []byte, start, count int) (mask uint64) {
	for i := range count {
		at := start + i
		if text[at+f.offset[0]] == f.value[0] && text[at+f.offset[1]] == f.value[1] && text[at+f.offset[2]] == f.value[2] {
			mask |= 1 << i
		}
	}
	return mask
}

// nextPortable is the plain twin of the kernels. It tests eight positions in a machine word.
func (f *Fingerprint) nextPortable(text []byte, start, end int) (at int, mask uint64) {
	const ones = 0x0101010101010101
	want0, want1, want2 := ones*uint64(f.value[0]), ones*uint64(f.value[1]), ones*uint64(f.value[2])
	for at = start; at < end; at += Lanes {
		text0 := (*[Lanes]byte)(text[at+f.offset[0]:])
		text1 := (*[Lanes]byte)(text[at+f.offset[1]:])
		text2 := (*[Lanes]byte)(text[at+f.offset[2]:])
		for i := 0; i <= Lanes-8; i += 8 {
			differ := (binary.LittleEndian.Uint64(text0[i:]) ^ want0) |
				(binary.LittleEndian.Uint64(text1[i:]) ^ want1) |
				(binary.LittleEndian.Uint64(text2[i:]) ^ want2)
			mask |= zeroBytes(differ) << i
		}
		if mask != 0 {
			return at, mask
		}
	}
	return end, 0
}

// Lanes is the number of positions that a kernel tests in one step.
const Lanes = 64

// A Fingerprint is three bytes of a pattern and their offsets in it. The pattern can occur
// only where all three are in place. The assembly kernels depend on this layout.
type Fingerprint struct {
	offset [FingerprintSize]int
	value  [FingerprintSize]byte
}

// FingerprintSize is the number of bytes in a Fingerprint. A pattern of at most
// this size is its own fingerprint, with a byte repeated if need be.
const FingerprintSize = 3

// Next steps from start to end, which are a whole number of Lanes apart. It returns the first
// step at which the fingerprint fits somewhere, with a bit for each such position; or end and 0.
// The text must hold a whole pattern at every position before end.
func (f *Fingerprint) Next(text []byte, start, end int) (at int, mask uint64) {
	return f.next(text, start, end)
}
