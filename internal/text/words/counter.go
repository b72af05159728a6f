package words

import (
	"bytes"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/concord-search/concord/internal/base/pages"
)

// capacity bounds the spellings in a Counter, and so the memory of a build. Past it
// the rarest quarter is forgotten.
const capacity = 1_000_000

// A Counter holds a count, which may be negative, for each spelling. It is safe for
// concurrent use.
//
// It is a hash table with no pointers, since the garbage collector would walk a
// map of a million strings at every cycle.
type Counter struct {
	mu         sync.Mutex
	seed       maphash.Seed
	entries    []entry // The table uses open addressing, and its size is a power of two.
	used       int
	text       []byte // The spellings lie here end to end.
	capacity   int
	overflowed bool // The Counter has had to forget some spellings.
}

type entry struct {
	count     int64
	start     uint32 // The offset of the spelling in Counter.text.
	size, tag uint16 // size is 0 if the entry is free. tag is part of the hash.
}

// NewCounter returns an empty Counter.
func NewCounter() *Counter {
	return &Counter{seed: maphash.MakeSeed(), entries: make([]entry, 8), capacity: capacity}
}

// Add adds to the count of a spelling.
func (c *Counter) Add(word string, count int64) {
	if word == "" || len(word) > math.MaxUint16 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.add([]byte(word), count)
}

// Len returns the number of counts that are not 0, once every Tally has been flushed.
func (c *Counter) Len() (n int) {
	for _, e := range c.entries {
		if e.count != 0 {
			n++
		}
	}
	return n
}

// Counts returns the counts that are not 0, once every Tally has been flushed.
func (c *Counter) Counts() map[string]int64 {
	counts := make(map[string]int64, c.Len())
	text := string(c.text)
	for _, e := range c.entries {
		if e.count != 0 {
			counts[text[e.start:][:e.size]] = e.count
		}
	}
	return counts
}

// AddStretches adds the words of the stretches in a table, given the count of each, multiplied by sign.
func (c *Counter) AddStretches(t *Table, counts []uint32, sign int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	// Growing step by step would hash every word several times. Commonly half of the texts are words that are kept.
	if size := 1 << bits.Len(uint(min(len(counts)/2, c.capacity))); size > len(c.entries) {
		c.rebuild(size)
	}
	var count int64
	add := func(word []byte) { c.addSeen(word, count) }
	for number := range counts {
		count = sign * int64(counts[number])
		if count == 0 {
			continue
		}
		stretch := t.Text(uint32(number))
		if slices.ContainsFunc(stretch, func(b byte) bool { return !isAlphanumeric(b) }) {
			eachWord(stretch, add)
		} else {
			add(stretch)
		}
	}
}

// addSeen adds a word that has been met in the text, unless it is not worth keeping.
func (c *Counter) addSeen(word []byte, count int64) {
	// Once the Counter has overflowed, a word that a table has counted just once would
	// only be forgotten again.
	if (!c.overflowed || max(count, -count) > 1) && isPronounceable(word) {
		c.add(word, count)
	}
}

func (c *Counter) add(word []byte, count int64) {
	c.find(word).count += count
	if c.used > c.capacity {
		c.forgetRarest()
	} else if 4*c.used > 3*len(c.entries) {
		c.rebuild(2 * len(c.entries))
	}
}

// find returns the entry of a word, and makes one if there is none.
func (c *Counter) find(word []byte) *entry {
	hash := maphash.Bytes(c.seed, word)
	for i, tag := hash, uint16(hash>>48); ; i++ {
		e := &c.entries[i&uint64(len(c.entries)-1)]
		if e.size == 0 {
			*e = entry{start: uint32(len(c.text)), size: uint16(len(word)), tag: tag}
			c.text = append(c.text, word...)
			c.used++
			return e
		}
		if e.tag == tag && bytes.Equal(c.text[e.start:][:e.size], word) {
			return e
		}
	}
}

// rebuild moves the counts to a table of a new size, and drops those that are 0.
func (c *Counter) rebuild(size int) {
	entries, text := c.entries, c.text
	c.entries = pages.Make[entry](size, size)
	c.text = make([]byte, 0, cap(text))
	c.used = 0
	for _, e := range entries {
		if e.count != 0 {
			c.find(text[e.start:][:e.size]).count = e.count
		}
	}
}

// forgetRarest drops the quarter of the words whose counts are nearest to 0.
func (c *Counter) forgetRarest() {
	sizes := make([]int64, 0, c.used)
	for _, e := range c.entries {
		if e.size != 0 {
			sizes = append(sizes, max(e.count, -e.count))
		}
	}
	slices.Sort(sizes)
	threshold := sizes[len(sizes)/4]
	below, _ := slices.BinarySearch(sizes, threshold)
	ties := len(sizes)/4 - below
	for i, e := range c.entries {
		if size := max(e.count, -e.count); size < threshold {
			c.entries[i].count = 0
		} else if size == threshold && ties > 0 {
			c.entries[i].count = 0
			ties--
		}
	}
	c.overflowed = c.overflowed || threshold > 0
	c.rebuild(len(c.entries))
}
