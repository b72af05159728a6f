package sieve

import (
	"iter"
	"math/bits"
	"slices"
)

// Blocks is a set of blocks, a bit for each. Sets that are combined come from one Sieve.
type Blocks []uint64

// And removes the blocks that are not in other.
func (b Blocks) And(other Blocks) {
	for i := range b {
		b[i] &= other[i]
	}
}

// Or adds the blocks of other.
func (b Blocks) Or(other Blocks) {
	for i := range b {
		b[i] |= other[i]
	}
}

// Bytes returns the size of the text in the blocks.
func (b Blocks) Bytes() (size int64) {
	for _, word := range b {
		size += int64(bits.OnesCount64(word)) * BlockSize
	}
	return size
}

func (b Blocks) has(block int) bool { return b[block/64]>>(block%64)&1 != 0 }
func (b Blocks) add(block int)      { b[block/64] |= 1 << (block % 64) }

// next returns the first block in [block, end) that is in the set, or end if
// there is none. If all the bits of flip are set, it returns the first block
// that is not in the set.
func (b Blocks) next(block, end int, flip uint64) int {
	for ; block < end; block = block&^63 + 64 {
		if word := (b[block/64] ^ flip) >> (block % 64); word != 0 {
			return min(block+bits.TrailingZeros64(word), end)
		}
	}
	return end
}

// runs yields the bounds of each run of consecutive blocks of the set within
// [first, end).
func (b Blocks) runs(first, end int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for first = b.next(first, end, 0); first < end; {
			after := b.next(first, end, ^uint64(0))
			if !yield(first, after) {
				return
			}
			first = b.next(after, end, 0)
		}
	}
}

// Ranges yields the parts of the text between from and to that lie in the blocks.
func (b Blocks) Ranges(from, to int64) iter.Seq2[int64, int64] {
	return func(yield func(int64, int64) bool) {
		for first, end := range b.runs(int(from/BlockSize), int((to+BlockSize-1)/BlockSize)) {
			if !yield(max(from, int64(first)*BlockSize), min(to, int64(end)*BlockSize)) {
				return
			}
		}
	}
}

// stepBack returns a copy of b that also has the block before each of its
// blocks. If that block is in the set through, the one before it is added too,
// and so on.
func (b Blocks) stepBack(through Blocks) Blocks {
	result := slices.Clone(b)
	for first := range b.runs(0, len(b)*64) {
		for block := first - 1; block >= 0 && !result.has(block); block-- {
			result.add(block)
			if !through.has(block) {
				break
			}
		}
	}
	return result
}
