package wordlist

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"hash/maphash"
	"iter"
	"math/bits"
	"slices"

	"github.com/concord-search/concord/internal/algo/radix"
)

// A key stands for some text. A text of up to shortKey bytes is its own key, padded with zeros, so that most
// words are compared without following a pointer. For a longer text, low is a hash, and high says where the text
// is in its table.
type key struct{ low, high uint64 }

const (
	shortKey = 16
	isLong   = 0xFF << 56 // UTF-8 never has this byte.
)

var seed = maphash.MakeSeed()

// shortKeyAt returns the key of text[:size]. text must have sixteen bytes.
func shortKeyAt(text []byte, size int) key {
	low, high := binary.LittleEndian.Uint64(text), binary.LittleEndian.Uint64(text[8:])
	return key{low & (1<<(8*uint(size)) - 1), high & (1<<(8*uint(max(size, 8)-8)) - 1)}
}

func keyOf(text []byte) key {
	if len(text) > shortKey {
		return key{maphash.Bytes(seed, text), isLong}
	}
	var padded [shortKey]byte
	return shortKeyAt(padded[:], copy(padded[:], text))
}

func (k key) isLong() bool { return k.high >= isLong }

func (k key) hash() uint64 {
	if k.isLong() {
		return k.low
	}
	high, low := bits.Mul64(k.low^0x9E3779B97F4A7C15, k.high^0xD6E8FEB86659FD93)
	return (high ^ low) * 0x9E3779B97F4A7C15
}

// An entry is a text in two roles: as a spelling, and as what spellings fold to.
type entry struct {
	key
	count int64 // This counts the text as a spelling.
	// seenIn is the number, from 1, of the last document that had this spelling. The entry that the spelling
	// folds to is visited only when seenIn changes.
	seenIn int32
	folded int32 // This numbers the entry that the spelling folds to, once seenIn is set.
}

// A spread is the document frequency of a folded text, with the last document that was counted.
type spread struct{ documents, last int32 }

// A table is a hash table that numbers the texts put in it. Its slices hold no pointers, so the garbage
// collector need not walk them.
type table struct {
	entries []entry // They are in order of arrival, so the common words lie together.
	spreads []spread
	inside  []int64 // This has each entry's count inside the subcorpus. It may be shorter than entries.
	slots   []int32 // Each slot has an entry's number plus 1, or 0. Collisions use linear probing.
	shift   uint    // A hash is shifted right by this much to give a slot.
	long    []byte  // This has the texts of long keys, each after its length.
}

// reset empties the table, and makes room for about so many entries.
func (t *table) reset(expected int) {
	size := bits.Len(uint(2 * expected))
	t.entries = slices.Grow(t.entries[:0], expected)
	t.spreads = slices.Grow(t.spreads[:0], expected)
	t.inside, t.long = t.inside[:0], t.long[:0]
	t.slots = make([]int32, 1<<size)
	t.shift = uint(64 - size)
}

func (t *table) size() int { return 40*len(t.entries) + 8*len(t.inside) + 4*len(t.slots) + len(t.long) }

// find returns the number of a text, or else -1 and the slot where it belongs. The text is needed
// only if its key is long.
func (t *table) find(k key, text []byte) (number int32, slot uint64) {
	for slot = k.hash() >> t.shift; ; slot = (slot + 1) & uint64(len(t.slots)-1) {
		number = t.slots[slot] - 1
		if number < 0 {
			return number, slot
		}
		if e := &t.entries[number]; e.low == k.low && (e.high == k.high || k.isLong() && e.isLong() && bytes.Equal(t.longText(e.key), text)) {
			return number, slot
		}
	}
}

// put returns the number of a text, and gives it one if it has none.
func (t *table) put(k key, text []byte) int32 {
	number, slot := t.find(k, text)
	if number >= 0 {
		return number
	}
	if k.isLong() {
		k.high = isLong | uint64(len(t.long)+1)
		t.long = append(binary.AppendUvarint(t.long, uint64(len(text))), text...)
	}
	t.entries = append(t.entries, entry{key: k})
	t.spreads = append(t.spreads, spread{})
	t.slots[slot] = int32(len(t.entries))
	if 2*len(t.entries) > len(t.slots) {
		t.grow()
	}
	return int32(len(t.entries) - 1)
}

func (t *table) grow() {
	t.slots = make([]int32, 2*len(t.slots))
	t.shift--
	for number := range t.entries {
		slot := t.entries[number].hash() >> t.shift
		for t.slots[slot] != 0 {
			slot = (slot + 1) & uint64(len(t.slots)-1)
		}
		t.slots[slot] = int32(number + 1)
	}
}

func (t *table) longText(k key) []byte {
	stored := t.long[k.high&^isLong-1:]
	size, n := binary.Uvarint(stored)
	return stored[n:][:size]
}

// appendText appends the text of an entry.
func (t *table) appendText(dst []byte, number int32) []byte {
	k := t.entries[number].key
	if k.isLong() {
		return append(dst, t.longText(k)...)
	}
	size := len(dst) + (bits.Len64(k.low)+7)/8 + (bits.Len64(k.high)+7)/8
	return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(dst, k.low), k.high)[:size]
}

func (t *table) addInside(number int32, count int64) {
	if missing := int(number) + 1 - len(t.inside); missing > 0 {
		t.inside = append(t.inside, make([]int64, missing)...)
	}
	t.inside[number] += count
}

// absorb adds the counts of another table, which has seen other documents.
func (t *table) absorb(other *table) {
	numbers := make([]int32, len(other.entries))
	for i, e := range other.entries {
		var text []byte
		if e.isLong() {
			text, e.high = other.longText(e.key), isLong
		}
		numbers[i] = t.put(e.key, text)
	}
	for i, e := range other.entries {
		own := &t.entries[numbers[i]]
		t.spreads[numbers[i]].documents += other.spreads[i].documents
		if e.count > 0 {
			own.count += e.count
			own.folded = numbers[e.folded]
		}
	}
	for i, count := range other.inside {
		if count > 0 {
			t.addInside(numbers[i], count)
		}
	}
}

// inOrder yields the numbers and the texts of the wanted entries, in the order of those texts.
func (t *table) inOrder(isWanted func(number int) bool) iter.Seq2[int, []byte] {
	var numbers []uint32
	var short []byte // This has the texts of the wanted entries with short keys.
	bounds := make([]uint32, len(t.entries)+1)
	for number := range t.entries {
		if isWanted(number) {
			numbers = append(numbers, uint32(number))
			if !t.entries[number].isLong() {
				short = t.appendText(short, int32(number))
			}
		}
		bounds[number+1] = uint32(len(short))
	}
	text := func(number uint32) []byte {
		if from, to := bounds[number], bounds[number+1]; from < to || !t.entries[number].isLong() {
			return short[from:to]
		}
		return t.longText(t.entries[number].key)
	}
	radix.Sort(numbers, text, cmp.Compare)
	return func(yield func(int, []byte) bool) {
		for _, number := range numbers {
			if !yield(int(number), text(number)) {
				return
			}
		}
	}
}
