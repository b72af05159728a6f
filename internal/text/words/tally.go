package words

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/concord-search/concord/internal/text/fold"
)

const (
	slotBits  = 17
	shortWord = 16 // A word of up to this many bytes fits in a slot.
	highBits  = 0x8080808080808080
)

// A Tally counts words for one goroutine, in a table of its own that needs no lock. It passes
// the counts to its Counter whenever that table is half full.
type Tally struct {
	counter *Counter
	sign    int64
	slots   *[1 << slotBits]slot
	used    []uint32          // The numbers of the slots that hold a word.
	long    map[string]*int64 // The counts of the words that are too long for a slot.

	// Words wait here so that the cache misses for their slots can overlap.
	queue       [256][2]uint64
	queued      uint8
	prefetchSum int64 // Storing this sum keeps the prefetching reads in drain from being optimised away.
}

type slot struct {
	low, high uint64 // The bytes of the word, padded with zeros.
	count     int64
}

// Add counts the words whose last run starts in text[from:to]. The slice must
// extend Context bytes to either side, or as far as the document does.
func (t *Tally) Add(text []byte, from, to int) {
	// This looks at 64 bytes at a time for stretches: runs of bytes that are ASCII letters
	// or digits, or not ASCII at all. Nearly every stretch is short, all ASCII and away from
	// any apostrophe or base64 sign, and so is simply a word. The rest go to eachPlain, as
	// does everything before done that has not been counted yet.
	done := from
	for base := from; base < to && base+64+shortWord <= len(text); {
		alphanumeric, notASCII := fold.Classify((*[64]byte)(text[base:]))
		mask := alphanumeric | notASCII
		step := 64 - bits.LeadingZeros64(^mask) // a stretch at the end waits for the next step
		if step == 0 {
			base += 64
			continue
		}
		for mask &= 1<<step - 1; mask != 0; mask &= mask + mask&-mask {
			first := bits.TrailingZeros64(mask)
			start, size := base+first, bits.TrailingZeros64(^(mask >> (first & 63)))
			if start >= to {
				break
			}
			low, high := load(text[start:start+shortWord], size)
			switch {
			case done < base || start == from || size > shortWord || (low|high)&highBits != 0 || needsContext(text[start-1]) || needsContext(text[start+size]):
				eachPlain(text, done, min(start+size, to), t.addWord)
			default:
				t.queue[t.queued] = [2]uint64{low, high}
				// Letters have bit 6 and digits do not, so a number is not kept in the queue.
				t.queued += uint8(low >> 6 & 1)
				if t.queued == math.MaxUint8 {
					t.drain()
				}
			}
			done = start + size
		}
		if done < base {
			eachPlain(text, done, base, t.addWord)
		}
		base += step
		done = max(done, base)
	}
	eachPlain(text, done, to, t.addWord)
	t.drain()
}

// needsContext reports whether a stretch beside b cannot be judged alone: b is
// an apostrophe, or one of the + and / of base64.
func needsContext(b byte) bool { return b == '\'' || b|4 == '/' }

// load returns the first size bytes of text, padded with zeros. It reads
// sixteen.
func load(text []byte, size int) (low, high uint64) {
	low, high = binary.LittleEndian.Uint64(text), binary.LittleEndian.Uint64(text[8:])
	return low & (1<<(8*uint(size)) - 1), high & (1<<(8*uint(max(size, 8)-8)) - 1)
}

func (t *Tally) addWord(word []byte) {
	if word[0] <= '9' {
		return
	}
	if len(word) <= shortWord {
		var padded [shortWord]byte
		t.addShort(load(padded[:], copy(padded[:], word)))
	} else if count := t.long[string(word)]; count != nil {
		*count++
	} else {
		t.long[string(word)] = new(int64(1))
		if len(t.long) > len(t.slots)/2 {
			t.Flush()
		}
	}
}

func slotOf(low, high uint64) uint64 {
	return (low ^ bits.RotateLeft64(high, 29)) * 0x9E3779B97F4A7C15 >> (64 - slotBits)
}

// drain counts the queued words. It touches all their slots first, so that the cache misses overlap.
func (t *Tally) drain() {
	queue := t.queue[:t.queued]
	prefetchSum := t.prefetchSum
	for _, word := range queue {
		prefetchSum += t.slots[slotOf(word[0], word[1])].count
	}
	for _, word := range queue {
		if s := &t.slots[slotOf(word[0], word[1])]; (s.low^word[0])|(s.high^word[1]) == 0 {
			s.count++
		} else {
			t.addShort(word[0], word[1])
		}
	}
	t.queued = 0
	t.prefetchSum = prefetchSum
}

func (t *Tally) addShort(low, high uint64) {
	for i := slotOf(low, high); ; i++ {
		s := &t.slots[i%uint64(len(t.slots))]
		if (s.low^low)|(s.high^high) == 0 {
			s.count++
			return
		}
		if s.count == 0 {
			*s = slot{low, high, 1}
			t.used = append(t.used, uint32(i%uint64(len(t.slots))))
			if len(t.used) > len(t.slots)/2 {
				t.Flush()
			}
			return
		}
	}
}

// Flush passes the counts so far to the Counter.
func (t *Tally) Flush() {
	t.counter.mu.Lock()
	defer t.counter.mu.Unlock()
	var word [shortWord]byte
	for _, i := range t.used {
		s := &t.slots[i]
		binary.LittleEndian.PutUint64(word[:], s.low)
		binary.LittleEndian.PutUint64(word[8:], s.high)
		t.counter.addSeen(bytes.TrimRight(word[:], "\x00"), t.sign*s.count)
		*s = slot{}
	}
	for word, count := range t.long {
		t.counter.addSeen([]byte(word), t.sign**count)
	}
	t.used = t.used[:0]
	clear(t.long)
}
