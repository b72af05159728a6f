package words

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

const (
	slotBits  = 17
	shortWord = 16 // bytes that fit in a slot
	ones      = 0x0101010101010101
	highBits  = 0x80 * ones
)

// A Tally counts words for one goroutine, and passes them to its Counter now and then.
type Tally struct {
	counter *Counter
	sign    int64
	slots   *[1 << slotBits]slot
	used    []uint32
	long    map[string]*int64
}

type slot struct {
	low, high uint64 // the word, padded with zeros
	count     int64
}

// Add counts the words whose last run starts in text[from:to]. The text goes on for
// Context bytes either side, as far as the document does.
func (t *Tally) Add(text []byte, from, to int) {
	// A stretch is a run of bytes that are ASCII letters or digits, or not ASCII at all.
	// Those that are short and plain, nearly all, are words without more ado.
	done := from
	for base := from; base < to && base+64+shortWord <= len(text); {
		mask := stretchMask((*[64]byte)(text[base:]))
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
			case done < base || start == from || size > shortWord || (low|high)&highBits != 0 || isSign(text[start-1]) || isSign(text[start+size]):
				eachPlain(text, done, min(start+size, to), t.addWord)
			case byte(low) > '9':
				t.addShort(low, high)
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
}

func isSign(b byte) bool { return b == '\'' || b|4 == '/' } // the latter is + or /

// stretchMask has a bit for each byte that is an ASCII letter or digit, or not ASCII.
func stretchMask(text *[64]byte) (mask uint64) {
	const gatherHighBits = 0x0002040810204081
	for i := 0; i <= 64-8; i += 8 {
		word := binary.LittleEndian.Uint64(text[i:])
		plain := word &^ highBits
		lower := plain | 0x20*ones
		letters := (lower + (0x80-'a')*ones) &^ (lower + (0x7F-'z')*ones)
		digits := (plain + (0x80-'0')*ones) &^ (plain + (0x7F-'9')*ones)
		mask |= (word | letters | digits) & highBits * gatherHighBits >> 56 << i
	}
	return mask
}

// load returns the first size of sixteen bytes.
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
	} else if t.long[string(word)] = new(int64(1)); len(t.long) > len(t.slots)/2 {
		t.Flush()
	}
}

func (t *Tally) addShort(low, high uint64) {
	for i := (low ^ bits.RotateLeft64(high, 29)) * 0x9E3779B97F4A7C15 >> (64 - slotBits); ; i++ {
		s := &t.slots[i%uint64(len(t.slots))]
		if (s.low^low)|(s.high^high) == 0 {
			s.count++
			return
		}
		if s.count == 0 {
			*s = slot{low, high, 1}
			if t.used = append(t.used, uint32(i%uint64(len(t.slots)))); len(t.used) > len(t.slots)/2 {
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
		t.counter.addSeen(string(bytes.TrimRight(word[:], "\x00")), t.sign*s.count)
		*s = slot{}
	}
	for word, count := range t.long {
		t.counter.addSeen(word, t.sign**count)
	}
	t.used = t.used[:0]
	clear(t.long)
}
