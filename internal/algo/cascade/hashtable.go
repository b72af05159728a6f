package cascade

import (
	"iter"
	"math/bits"
)

// A HashTable holds pattern numbers under hashes whose high bits are well mixed. It uses open
// addressing and has no pointers, so the garbage collector never scans it.
type HashTable struct {
	slots []hashSlot
	shift uint
}

type hashSlot struct {
	tag     uint32 // The high half of the hash.
	pattern uint32 // The pattern's number plus one, or 0 in a free slot.
}

// NewHashTable returns a HashTable with at least slotsEach slots for each
// pattern. slotsEach must be 2 or more.
func NewHashTable(patterns, slotsEach int) HashTable {
	width := bits.Len(uint(patterns * slotsEach))
	return HashTable{slots: make([]hashSlot, 1<<width), shift: uint(64 - width)}
}

// Add enters a pattern. Several may have the same hash.
func (t *HashTable) Add(hash uint64, pattern int) {
	i := int(hash >> t.shift)
	for t.slots[i].pattern != 0 {
		i = (i + 1) & (len(t.slots) - 1)
	}
	t.slots[i] = hashSlot{tag: uint32(hash >> 32), pattern: uint32(pattern + 1)}
}

// Candidates yields every pattern with this hash, and on occasion another.
func (t *HashTable) Candidates(hash uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := int(hash >> t.shift); t.slots[i].pattern != 0; i = (i + 1) & (len(t.slots) - 1) {
			if t.slots[i].tag == uint32(hash>>32) && !yield(int(t.slots[i].pattern-1)) {
				return
			}
		}
	}
}
