package words

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"

	"github.com/concord-search/concord/internal/base/pages"
)

// shortStretch is how many bytes of a text fit in a slot.
const shortStretch = 16

// A Table numbers the different texts that it is given, from 0 and in the order of their coming, and counts them.
// It is a hash table with open addressing. The zero Table is ready, and is for one goroutine.
type Table struct {
	slots []slot // There is a power of two of them.
	shift uint
	text  []byte   // The texts, end to end.
	ends  []uint32 // Where each text ends.

	// These are for the stretches that Add is working on.
	keys  [256]slotKey
	homes [256]uint32 // The first slot to try for each.
}

// A slotKey is a short text padded with zeros, or the hash of a longer one and then longMark.
type slotKey struct{ low, high uint64 }

const longMark = math.MaxUint64 // No text has the byte 0xFF.

type slot struct {
	key           slotKey // It is zero if the slot is free.
	number, count uint32
}

var longSeed = maphash.MakeSeed()

// keyOf returns the key of a text that has the capacity for shortStretch bytes.
func keyOf(text []byte) slotKey {
	if len(text) > shortStretch {
		return slotKey{maphash.Bytes(longSeed, text) | 1, longMark}
	}
	return shortKey((*[shortStretch]byte)(text[:shortStretch]), uint(len(text)))
}

func shortKey(text *[shortStretch]byte, size uint) slotKey {
	mask := &shortMasks[size]
	return slotKey{binary.LittleEndian.Uint64(text[:]) & mask.low, binary.LittleEndian.Uint64(text[8:]) & mask.high}
}

// shortMasks has ones in the bytes that a text of each size takes.
var shortMasks = func() (masks [shortStretch + 1]slotKey) {
	for size := range masks {
		masks[size] = slotKey{1<<(8*size) - 1, 1<<(8*max(size-8, 0)) - 1}
	}
	return masks
}()

func (k slotKey) hash() uint64 {
	const odd = 0x9E3779B97F4A7C15
	return (k.low ^ k.low>>32 ^ k.high*odd) * odd
}

// Len returns how many different texts there are.
func (t *Table) Len() int { return len(t.ends) }

// Size returns how many bytes the different texts have together.
func (t *Table) Size() int { return len(t.text) }

// Text returns the text with some number. It belongs to the table.
func (t *Table) Text(number uint32) []byte {
	if number == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[number-1]:t.ends[number]]
}

// Prefetch starts to bring the texts with some numbers into the cache.
func (t *Table) Prefetch(numbers []uint32) {
	pages.Prefetch(t.ends, numbers)
	var lasts [64]uint32
	for some := range slices.Chunk(numbers, len(lasts)) {
		for i, number := range some {
			lasts[i] = t.ends[number] - 1
		}
		pages.Prefetch(t.text, lasts[:len(some)])
	}
}

// Counts returns how often each text has been added. No count may pass 32 bits.
func (t *Table) Counts() []uint32 {
	counts := make([]uint32, t.Len())
	for i := range t.slots {
		if s := &t.slots[i]; s.count > 0 {
			counts[s.number] = s.count
		}
	}
	return counts
}

// Number returns the number of a text, without counting it. The text is not empty, and has neither the byte 0 nor 0xFF.
func (t *Table) Number(text []byte) uint32 {
	var padded [shortStretch]byte
	if len(text) < shortStretch {
		text = padded[:copy(padded[:], text)]
	}
	return t.find(keyOf(text), text).number
}

// Add counts the stretches of a batch, and appends the number of each.
func (t *Table) Add(numbers []uint32, b *Batch) []uint32 {
	text := b.Text[:cap(b.Text)]
	numbers = slices.Grow(numbers, len(b.Starts))
	for first := 0; first < len(b.Starts); first += len(t.keys) {
		starts := b.Starts[first:min(first+len(t.keys), len(b.Starts))]
		ends := b.Ends[first:][:len(starts)]
		t.reserve(len(starts))
		t.findHomes(text, starts, ends)
		pages.Prefetch(t.slots, t.homes[:len(starts)])
		slots, found := t.slots, numbers[len(numbers):][:len(starts)]
		for i := range found {
			key := &t.keys[uint8(i)]
			s := &slots[t.homes[uint8(i)]]
			if (s.key.low^key.low)|(s.key.high^key.high) != 0 || key.high == longMark {
				s = t.probe(*key, text[starts[i]:ends[i]])
			}
			s.count++
			found[i] = s.number
		}
		numbers = numbers[:len(numbers)+len(found)]
	}
	return numbers
}

// findHomes fills in t.keys and t.homes for some stretches.
func (t *Table) findHomes(text []byte, starts, ends []int32) {
	shift := t.shift & 63
	ends = ends[:len(starts)]
	for i, start := range starts {
		var key slotKey
		if size := uint(ends[i] - start); size <= shortStretch {
			key = shortKey((*[shortStretch]byte)(text[start:start+shortStretch]), size)
		} else {
			key = keyOf(text[start:ends[i]])
		}
		t.keys[uint8(i)] = key
		t.homes[uint8(i)] = uint32(key.hash() >> shift)
	}
}

func (t *Table) find(key slotKey, text []byte) *slot {
	t.reserve(1)
	return t.probe(key, text)
}

// probe returns the slot of a text, and fills a free one if there is none.
func (t *Table) probe(key slotKey, text []byte) *slot {
	for i := key.hash() >> (t.shift & 63); ; i++ {
		s := &t.slots[i&uint64(len(t.slots)-1)]
		if s.key.low == 0 {
			*s = slot{key: key, number: uint32(t.Len())}
			t.text = pages.Extend(t.text, len(text))
			copy(t.text[len(t.text)-len(text):], text)
			t.ends = pages.Extend(t.ends, 1)
			t.ends[s.number] = uint32(len(t.text))
			return s
		}
		if s.key == key && (key.high != longMark || bytes.Equal(t.Text(s.number), text)) {
			return s
		}
	}
}

// reserve makes room for some more texts.
func (t *Table) reserve(more int) {
	if 3*(t.Len()+more) <= 2*len(t.slots) {
		return
	}
	const least = 1024
	old := t.slots
	size := max(2*len(old), least)
	t.slots = pages.Make[slot](size, size)
	t.shift = uint(64 - bits.TrailingZeros(uint(len(t.slots))))
	for _, s := range old {
		if s.key.low == 0 {
			continue
		}
		i := s.key.hash() >> (t.shift & 63)
		for t.slots[i&uint64(len(t.slots)-1)].key.low != 0 {
			i++
		}
		t.slots[i&uint64(len(t.slots)-1)] = s
	}
}
