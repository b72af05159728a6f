package wordlist

import (
	"bytes"
	"errors"
	"math/bits"
	"slices"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
)

// A document is a text whose items are to be counted.
type document struct {
	segment *segment.Segment
	position.Span
	isInside     bool    // The whole document is inside the subcorpus.
	starts, ends offsets // These are the edges of the matches whose collocates are wanted.
}

// A part is the set of items whose hashes end in the same bits. An item is a word or an n-gram.
type part struct {
	bits   int
	suffix uint64
}

func (p part) has(hash uint64) bool { return hash&(1<<p.bits-1) == p.suffix }

var errOverflow = errors.New("the tables are full")

// A worker is the state of one goroutine.
type worker struct {
	*job
	part   part
	text   segment.TextReader
	reader reader
	table  table
	sketch []uint16

	number        int32   // This numbers the current document, from 1.
	numbers       []int32 // Each item of the current step has its entry's number, or -1 if it is not counted.
	keys          [256]key
	warmth        int64 // This sums what guess reads. Storing it keeps those reads from being optimised away.
	ngrams        ngrams
	neighborhoods neighborhoods
	scratch       []byte

	items, inside int64 // These count the items seen in all parts, and those inside the subcorpus.
	bytes         int64
}

// eachStep has the workers go through all the documents, and calls use for each step of each.
func (j *job) eachStep(use func(w *worker, d *document, s *step) error) error {
	return fanout.Each(j.ctx, len(j.workers), len(j.documents), func(worker, number int) error {
		w, d := &j.workers[worker], &j.documents[number]
		w.job = j
		w.text.Segment = d.segment
		w.number = int32(number + 1)
		if j.insideOnly { // Nothing needs to know in how many documents a word is, and it is quicker to have one.
			w.number = 1
		}
		w.ngrams.reset()
		w.neighborhoods.reset(d)
		return w.reader.each(j.ctx, func(from, to int64) ([]byte, error) {
			span := d.Clamp(d.From+from, d.From+to)
			return w.text.Read(span.From, span.To)
		}, func(s *step) error {
			w.bytes += int64(s.size)
			return use(w, d, s)
		})
	})
}

// A tableUser takes the counts of one part. items counts the items of all parts, and inside counts those in the
// subcorpus.
type tableUser func(t *table, items, inside int64) error

// countPart counts one part. If the part has too many items, countPart divides it.
func (j *job) countPart(p part, use tableUser) error {
	err := j.tryPart(p, use)
	if errors.Is(err, errOverflow) {
		return j.divide(p, use)
	}
	return err
}

// tryPart counts one part, or returns errOverflow if it has too many items.
func (j *job) tryPart(p part, use tableUser) error {
	const bytesPerWord, maxExpected = 128, 1 << 18 // As a first guess, each bytesPerWord of text brings a new word.
	for i := range j.workers {
		w := &j.workers[i]
		w.part = p
		w.items, w.inside, w.bytes = 0, 0, 0
		w.table.reset(int(min(j.bytes/bytesPerWord+1, maxExpected-1, int64(j.Memory/len(j.workers)/128))))
	}
	if err := j.eachStep((*worker).count); err != nil || len(j.workers) == 0 {
		return err
	}
	first := &j.workers[0]
	for i := 1; i < len(j.workers); i++ {
		first.table.absorb(&j.workers[i].table)
		j.workers[i].table = table{} // The rows need that memory.
		first.items += j.workers[i].items
		first.inside += j.workers[i].inside
	}
	return use(&first.table, first.items, first.inside)
}

// divide counts a part in smaller pieces. It estimates how many are needed from how far the workers got.
func (j *job) divide(p part, use tableUser) error {
	var read int64
	for i := range j.workers {
		read += j.workers[i].bytes
	}
	const maxBits = 6 // New items come ever more slowly, so an early overflow overstates the need.
	more := min(max(bits.Len64(uint64(j.bytes/read)), 1), maxBits)
	for piece := range uint64(1) << more {
		if err := j.countPart(part{p.bits + more, p.suffix | piece<<p.bits}, use); err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) count(d *document, s *step) error {
	w.numbers = w.numbers[:0]
	switch {
	case w.Ngram > 1:
		w.countNgrams(s)
	case len(d.starts)+len(d.ends) > 0:
		w.neighborhoods.count(w, s)
	default:
		w.countWords(s)
	}
	w.items += int64(len(w.numbers))
	if d.isInside {
		w.addInside(w.numbers)
	}
	const maxPartBits = 32 // Past this, the spellings of a single word fill the table, and dividing cannot help.
	if w.table.size() > w.Memory/len(w.workers) && w.part.bits < maxPartBits {
		return errOverflow
	}
	return nil
}

func (w *worker) addInside(numbers []int32) {
	w.inside += int64(len(numbers))
	for _, number := range numbers {
		if number >= 0 {
			w.table.addInside(number, 1)
		}
	}
}

func (w *worker) countWords(s *step) {
	w.numbers = slices.Grow(w.numbers, len(s.Starts))[:len(s.Starts)]
	for first := 0; first < len(s.Starts); first += len(w.keys) {
		last := min(first+len(w.keys), len(s.Starts))
		starts, ends, numbers := s.Starts[first:last], s.Ends[first:last], w.numbers[first:last]
		w.guess(s.text[:cap(s.text)], starts, ends, numbers)
		for i, number := range numbers {
			// Nearly every word is short, in its first slot, and has been met in this document before.
			if entries := w.table.entries; uint(number) < uint(len(entries)) {
				if e := &entries[number]; e.key == w.keys[uint8(i)] && e.seenIn == w.number {
					e.count++
					continue
				}
			}
			numbers[i] = -1
			if word := s.text[starts[i]:ends[i]]; w.part.bits == 0 || w.part.has(w.foldedHash(word)) {
				numbers[i] = w.add(word)
			}
		}
	}
}

// guess sets the key of each short word, and the entry number that is in the word's first slot. It also reads
// those entries, to prefetch them. Nothing here waits for a load, so the cache misses overlap.
func (w *worker) guess(text []byte, starts, ends, numbers []int32) {
	t := &w.table
	for i, start := range starts {
		var k key // The zero key belongs to no entry.
		if size := int(ends[i] - start); size <= shortKey && int(start)+shortKey <= len(text) {
			k = shortKeyAt(text[start:start+shortKey], size)
		}
		w.keys[uint8(i)] = k
		numbers[i] = t.slots[k.hash()>>(t.shift&63)] - 1
	}
	warmth := w.warmth
	for i := 0; i < len(numbers) && len(t.entries) > 0; i++ {
		warmth += t.entries[max(numbers[i], 0)].count
	}
	w.warmth = warmth
}

// add counts one spelling, and returns the number of its entry.
func (w *worker) add(spelling []byte) int32 {
	t := &w.table
	number := t.put(keyOf(spelling), spelling)
	if t.entries[number].seenIn == 0 {
		w.scratch = fold.Loose.Append(w.scratch[:0], spelling)
		folded := number
		if !bytes.Equal(w.scratch, spelling) {
			folded = t.put(keyOf(w.scratch), w.scratch)
		}
		t.entries[number].folded = folded
	}
	e := &t.entries[number]
	e.count++
	if e.seenIn != w.number {
		e.seenIn = w.number
		if s := &t.spreads[e.folded]; s.last != w.number {
			s.documents++
			s.last = w.number
		}
	}
	return number
}

// foldedHash returns a hash that all the spellings of a word share.
func (w *worker) foldedHash(word []byte) uint64 {
	// Every ASCII character of a word has the bit 0x20, once it is in lower case.
	const highBits, lowerCase = 0x8080808080808080, 0x2020202020202020
	var k key
	if len(word) <= shortKey && cap(word) >= shortKey {
		k = shortKeyAt(word[:shortKey], len(word))
	}
	if k.low == 0 || (k.low|k.high)&highBits != 0 {
		w.scratch = fold.Loose.Append(w.scratch[:0], word)
		k = keyOf(w.scratch)
	}
	if !k.isLong() {
		k.low, k.high = k.low|lowerCase, k.high|lowerCase
	}
	return bits.RotateLeft64(k.hash(), 32)
}
