package matcher

import "bytes"

// hashBase is the base of the polynomial hash, which is taken modulo 2⁶⁴. It is
// odd and has no short pattern in its bits, so every byte stirs the whole hash.
const hashBase = 0x9E3779B97F4A7C15

// A rollingHash is the polynomial hash of a substring of fixed size.
type rollingHash struct {
	size    int
	leaving uint64 // The weight of the byte that has just left: hashBase to the power size.
}

func newRollingHash(size int) rollingHash {
	h := rollingHash{size: size, leaving: 1}
	for range size {
		h.leaving *= hashBase
	}
	return h
}

func (h rollingHash) of(text []byte) (sum uint64) {
	for _, b := range text[:h.size] {
		sum = sum*hashBase + uint64(b)
	}
	return sum
}

func (h rollingHash) roll(sum uint64, out, in byte) uint64 {
	return sum*hashBase + (uint64(in) - uint64(out)*h.leaving)
}

// rabinKarp (Karp and Rabin, 1987) compares bytes only where the rolling hash
// of the text equals the hash of the pattern.
type rabinKarp struct {
	pattern []byte
	hash    rollingHash
	want    uint64
}

func newRabinKarp(pattern []byte) *rabinKarp {
	hash := newRollingHash(len(pattern))
	return &rabinKarp{pattern: pattern, hash: hash, want: hash.of(pattern)}
}

func (m *rabinKarp) Each(text []byte, yield func(start int) bool) {
	hash, want := m.hash, m.want
	if len(text) < hash.size {
		return
	}
	sum := hash.of(text)
	for start, end := 0, hash.size; ; start, end = start+1, end+1 {
		if sum == want && bytes.Equal(text[start:end], m.pattern) && !yield(start) {
			return
		}
		if end == len(text) {
			return
		}
		sum = hash.roll(sum, text[start], text[end])
	}
}
