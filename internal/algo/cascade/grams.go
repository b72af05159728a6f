package cascade

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// maxGrams is how many grams of a pattern are considered. The rest of a longer one adds little choice.
const maxGrams = 64

// load returns the eight bytes from text[at] on, with zeros for those past the end.
func load(text []byte, at int) (eight uint64) {
	if at+8 <= len(text) {
		return binary.LittleEndian.Uint64(text[at:])
	}
	for i, b := range text[at:] {
		eight |= uint64(b) << (8 * i)
	}
	return eight
}

// gramCounts guesses which grams are rare in the text. A batch tends to be in the language of the
// text, so a gram is taken to be common if many patterns hold it, or hold its halves.
type gramCounts struct {
	size   int
	counts []uint16 // Grams and halves share the slots, by hash.
	shift  uint
}

func countGrams(patterns [][]byte, size int) *gramCounts {
	width := min(bits.Len(uint(len(patterns)))+4, 18)
	g := &gramCounts{size: size, counts: make([]uint16, 1<<width), shift: uint(64 - width)}
	for _, pattern := range patterns {
		for at := range min(len(pattern)-size+1, maxGrams) {
			whole, first, _ := g.slots(pattern, at)
			*whole = min(*whole, math.MaxUint16-1) + 1
			*first = min(*first, math.MaxUint16-1) + 1
		}
	}
	return g
}

// slots returns the counts of the gram at pattern[at], and of its halves.
func (g *gramCounts) slots(pattern []byte, at int) (whole, first, second *uint16) {
	slot := func(key uint64) *uint16 { return &g.counts[key*hashBase>>g.shift] }
	gram, half := load(pattern, at)&byteMask(g.size), (g.size+1)/2
	return slot(gram), slot(gram & byteMask(half)), slot(gram >> (8 * (g.size - half)))
}

// rarestRun returns the offset of the count consecutive grams of a pattern that seem rarest.
func (g *gramCounts) rarestRun(pattern []byte, count int) (offset int) {
	var sums [maxGrams + 1]uint64 // sums[n] is the cost of the first n grams.
	least := uint64(math.MaxUint64)
	for at := range min(len(pattern)-g.size+1, maxGrams) {
		whole, first, second := g.slots(pattern, at)
		sums[at+1] = sums[at] + uint64(*whole)*(uint64(*first)+1)*(uint64(*second)+1)
		if from := at + 1 - count; from >= 0 && sums[at+1]-sums[from] < least {
			least = sums[at+1] - sums[from]
			offset = from
		}
	}
	return offset
}
