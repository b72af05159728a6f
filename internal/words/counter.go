package words

import (
	"cmp"
	"slices"
	"sync"
)

// capacity bounds the spellings in a Counter, and so the memory of a build. Past it
// the rarest quarter is forgotten.
const capacity = 1_000_000

// A Counter holds a count, which may be negative, for each spelling. It is safe for
// concurrent use.
type Counter struct {
	mu       sync.Mutex
	counts   map[string]int64
	capacity int
	crowded  bool // it has had to forget
}

// NewCounter returns an empty Counter.
func NewCounter() *Counter { return &Counter{counts: map[string]int64{}, capacity: capacity} }

// Tally returns a Tally whose counts are multiplied by sign.
func (c *Counter) Tally(sign int64) *Tally {
	return &Tally{counter: c, sign: sign, slots: new([1 << slotBits]slot), long: map[string]*int64{}}
}

// Add adds to the count of a spelling.
func (c *Counter) Add(word string, count int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.add(word, count)
}

// Counts returns the Counter's own map, once every Tally has been flushed.
func (c *Counter) Counts() map[string]int64 { return c.counts }

func (c *Counter) addSeen(word string, count int64) {
	// Once crowded, a word that a Tally saw just once would only be forgotten again.
	if (!c.crowded || max(count, -count) > 1) && isPronounceable(word) {
		c.add(word, count)
	}
}

func (c *Counter) add(word string, count int64) {
	if c.counts[word] += count; c.counts[word] == 0 {
		delete(c.counts, word)
	} else if len(c.counts) > c.capacity {
		c.forgetRarest()
	}
}

func (c *Counter) forgetRarest() {
	c.crowded = true
	sizes := make([]int64, 0, len(c.counts))
	for _, count := range c.counts {
		sizes = append(sizes, max(count, -count))
	}
	slices.Sort(sizes)
	threshold := sizes[len(sizes)/4]
	below, _ := slices.BinarySearch(sizes, threshold)
	ties := len(sizes)/4 - below
	for word, count := range c.counts {
		switch order := cmp.Compare(max(count, -count), threshold); {
		case order < 0:
			delete(c.counts, word)
		case order == 0 && ties > 0:
			delete(c.counts, word)
			ties--
		}
	}
}
