package cascade

import "math/bits"

// A gram is hashed in halves of 32 bits, the widest numbers that AVX2 multiplies eight at a time.
const (
	lowFactor  = 0x9E3779B1
	highFactor = 0x85EBCA77
	bitsFactor = 0xC2B2AE3D
)

func hashGram(gram uint64) uint32 { return uint32(gram)*lowFactor + uint32(gram>>32)*highFactor }

// A gramFilter is a Bloom filter in which both bits of a gram lie in one word, so a test costs one load.
type gramFilter struct {
	words []uint32
	shift uint // This turns a hash into the number of its word.
}

func newGramFilter(grams int) gramFilter {
	width := min(max(bits.Len(uint(grams))-1, 12), 24)
	return gramFilter{words: make([]uint32, 1<<width), shift: uint(32 - width)}
}

// filterBits returns the two bits of a hash in its word, counted from the top.
func filterBits(hash uint32) (first, second uint32) {
	stirred := hash * bitsFactor
	return stirred >> 27, stirred >> 22 & 31
}

func (f gramFilter) add(hash uint32) {
	first, second := filterBits(hash)
	f.words[hash>>f.shift] |= 1<<31>>first | 1<<31>>second
}

// siftPortable hashes the samples of text from the one with some number on, and adds those that pass
// the filter to the count that b.passed has already. It returns the new count.
func (s *Sampler) siftPortable(b *batch, text []byte, sample, count int) int {
	words, shift, step, mask := s.filter.words, s.filter.shift&31, s.step, s.mask
	end := min((len(text)+step-1)/step, samplesAtOnce)
	for i := sample; i < end; i++ {
		hash := hashGram(load(text, i*step) & mask)
		b.hashes[i] = hash
		b.words[i] = words[hash>>shift]
	}
	for i := sample; i < end; i++ {
		first, second := filterBits(b.hashes[i])
		b.passed[count&(samplesAtOnce-1)] = uint16(i)
		count += int(b.words[i] << first & (b.words[i] << second) >> 31)
	}
	return count
}
