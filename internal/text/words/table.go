package words

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math"
	"math/bits"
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

	keys   [256]slotKey
	warmth uint32 // The sum of the slots that Add touches early. Storing it keeps those loads from being optimised away.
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
	return shortKey((*[shortStretch]byte)(text[:shortStretch]), len(text))
}

func shortKey(text *[shortStretch]byte, size int) slotKey {
	low, high := binary.LittleEndian.Uint64(text[:]), binary.LittleEndian.Uint64(text[8:])
	return slotKey{low & (1<<(8*uint(size)) - 1), high & (1<<(8*uint(max(size, 8)-8)) - 1)}
}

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
	for first := 0; first < len(b.Starts); first += len(t.keys) {
		starts := b.Starts[first:min(first+len(t.keys), len(b.Starts))]
		ends := b.Ends[first:][:len(starts)]
		t.reserve(len(starts))
		for i, start := range starts {
			if size := int(ends[i] - start); size <= shortStretch {
				t.keys[uint8(i)] = shortKey((*[shortStretch]byte)(text[start:]), size)
			} else {
				t.keys[uint8(i)] = keyOf(text[start:ends[i]])
			}
		}
		// Nothing in this loop waits for a load, so the misses of the cache overlap.
		slots, shift, warmth := t.slots, t.shift&63, t.warmth
		for _, key := range t.keys[:len(starts)] {
			warmth += slots[key.hash()>>shift].count
		}
		t.warmth = warmth
		for i, key := range t.keys[:len(starts)] {
			s := &slots[key.hash()>>shift]
			if s.key != key || key.high == longMark {
				s = t.probe(key, text[starts[i]:ends[i]])
			}
			s.count++
			numbers = append(numbers, s.number)
		}
	}
	return numbers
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
			t.text = append(t.text, text...)
			t.ends = append(t.ends, uint32(len(t.text)))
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
	t.slots = make([]slot, max(2*len(old), least))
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
