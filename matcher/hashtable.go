package matcher

import (
	"iter"
	"math/bits"
)

// A hashTable finds patterns by a hash whose high bits are well mixed. It uses
// linear probing and holds no pointers.
type hashTable struct {
	slots []hashSlot
	shift uint
}

type hashSlot struct {
	tag     uint32 // the high half of the hash
	pattern uint32 // the pattern's number plus one; 0 in a free slot
}

func newHashTable(patterns, slotsEach int) hashTable {
	width := bits.Len(uint(patterns * slotsEach))
	return hashTable{slots: make([]hashSlot, 1<<width), shift: uint(64 - width)}
}

func (t *hashTable) add(hash uint64, pattern int) {
	i := int(hash >> t.shift)
	for t.slots[i].pattern != 0 {
		i = (i + 1) & (len(t.slots) - 1)
	}
	t.slots[i] = hashSlot{tag: uint32(hash >> 32), pattern: uint32(pattern + 1)}
}

// candidates yields every pattern with this hash, and on occasion another.
func (t *hashTable) candidates(hash uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := int(hash >> t.shift); t.slots[i].pattern != 0; i = (i + 1) & (len(t.slots) - 1) {
			if t.slots[i].tag == uint32(hash>>32) && !yield(int(t.slots[i].pattern-1)) {
				return
			}
		}
	}
}
