// Package hashtable finds the patterns of a batch by their hashes.
package hashtable

import (
	"iter"
	"math/bits"
)

// A Table holds pattern numbers under hashes whose high bits are well mixed. It uses open
// addressing and has no pointers, so the collector never looks through it.
type Table struct {
	slots []slot
	shift uint
}

type slot struct {
	tag     uint32 // the high half of the hash
	pattern uint32 // the pattern's number plus one; 0 in a free slot
}

// New returns a Table with at least slotsEach slots for each pattern, which must be 2 or more.
func New(patterns, slotsEach int) Table {
	width := bits.Len(uint(patterns * slotsEach))
	return Table{slots: make([]slot, 1<<width), shift: uint(64 - width)}
}

// Add enters a pattern. Several may have the same hash.
func (t *Table) Add(hash uint64, pattern int) {
	i := int(hash >> t.shift)
	for t.slots[i].pattern != 0 {
		i = (i + 1) & (len(t.slots) - 1)
	}
	t.slots[i] = slot{tag: uint32(hash >> 32), pattern: uint32(pattern + 1)}
}

// Candidates yields every pattern with this hash, and on occasion another.
func (t *Table) Candidates(hash uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := int(hash >> t.shift); t.slots[i].pattern != 0; i = (i + 1) & (len(t.slots) - 1) {
			if t.slots[i].tag == uint32(hash>>32) && !yield(int(t.slots[i].pattern-1)) {
				return
			}
		}
	}
}
