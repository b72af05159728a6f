package matcher

import (
	"bytes"

	"github.com/concord-search/concord/internal/algo/cascade"
)

// rabinKarpSet rolls one hash over the text for each length of pattern, and looks
// every substring up among the patterns of that length.
type rabinKarpSet struct {
	patterns [][]byte
	hashes   []rollingHash
	table    cascade.HashTable
}

func newRabinKarpSet(patterns [][]byte) *rabinKarpSet {
	s := &rabinKarpSet{patterns: patterns, table: cascade.NewHashTable(len(patterns), 8)}
	bySize := map[int]rollingHash{}
	for i, pattern := range patterns {
		hash, ok := bySize[len(pattern)]
		if !ok {
			hash = newRollingHash(len(pattern))
			bySize[len(pattern)] = hash
			s.hashes = append(s.hashes, hash)
		}
		s.table.Add(hash.of(pattern)*hashBase, i)
	}
	return s
}

func (s *rabinKarpSet) Each(text []byte, yield func(pattern, start int)) {
	for _, hash := range s.hashes {
		if len(text) < hash.size {
			continue
		}
		sum := hash.of(text)
		for start, end := 0, hash.size; ; start, end = start+1, end+1 {
			// One more multiplication carries the last byte up to the bits that pick a slot.
			for i := range s.table.Candidates(sum * hashBase) {
				if bytes.Equal(text[start:end], s.patterns[i]) {
					yield(i, start)
				}
			}
			if end == len(text) {
				break
			}
			sum = hash.roll(sum, text[start], text[end])
		}
	}
}
