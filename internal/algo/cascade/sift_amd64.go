//go:build !purego

package cascade

import (
	"math/bits"
	"sync"

	"golang.org/x/sys/cpu"
)

// setBits lists the positions of the set bits of each byte.
var setBits = sync.OnceValue(func() *[256][8]byte {
	table := new([256][8]byte)
	for set := range table {
		for i, rest := 0, uint(set); rest != 0; i, rest = i+1, rest&(rest-1) {
			table[set][i] = byte(bits.TrailingZeros(rest))
		}
	}
	return table
})

func hasVectorSift() bool { return cpu.X86.HasAVX2 }

func (s *Sampler) sift(b *batch, text []byte) (passed int) {
	const overrun = 20 // The kernel's loads end at most this far past the samples that it takes.
	samples := min((len(text)-overrun)/s.step, samplesAtOnce) &^ 7
	if !hasVectorSift() || samples <= 0 {
		return s.siftPortable(b, text, 0, 0)
	}
	passed = siftAVX2(b, &text[0], samples, s.step, uint32(s.mask>>32), &s.filter.words[0], s.filter.shift, setBits())
	return s.siftPortable(b, text, samples, passed)
}

// siftAVX2 takes a positive multiple of eight samples.
//
//go:noescape
func siftAVX2(b *batch, text *byte, samples, step int, highMask uint32, filter *uint32, shift uint, setBits *[256][8]byte) (passed int)
