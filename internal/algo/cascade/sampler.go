package cascade

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"sync"
)

const (
	// ShortestSampled is the length of the shortest pattern that a Sampler takes.
	ShortestSampled = checkSize
	// GramSize is the most bytes in a gram: what one load brings.
	GramSize = 8
	// checkSize is how many bytes of a pattern are compared before all of them are.
	checkSize = 4
	// maxStep lets one 16-byte shuffle reach four samples.
	maxStep = 4
	// samplesAtOnce is how many samples go through each stage together.
	samplesAtOnce = 1024
	// maxComparisonsPerByte is the work for each byte of text beyond which the fallback is cheaper.
	maxComparisonsPerByte = 6
)

// A Sampler finds many patterns, and looks at only some positions of the text if they are long.
// It is safe for concurrent use.
//
// A gram is a few consecutive bytes. The sampler takes the gram at every step-th position of the
// text. Each pattern enters step consecutive grams of its own in a table, so wherever the pattern
// occurs, exactly one of them is sampled. This is q-gram sampling, as in Fredriksson and Grabowski,
// "Average-optimal string matching" (2009).
type Sampler struct {
	patterns [][]byte
	longest  int
	step     int
	mask     uint64 // This keeps the bytes of a gram, out of the eight that are loaded.

	filter  gramFilter
	buckets []uint32    // Each bucket has the number of its first entry, or 0.
	shift   uint        // This turns a hash into the number of its bucket.
	entries []gramEntry // Those of pattern p start at (p+1)*maxStep.

	fallback func() Fallback
	batches  sync.Pool
}

// A gramEntry says that a pattern has some gram.
type gramEntry struct {
	check   uint32 // Some bytes of the pattern that lie far from the gram.
	next    uint32 // The number of the next entry in the bucket, or 0.
	offset  uint8  // Where the gram is in the pattern.
	toCheck int8   // The distance from the gram to the bytes of check.
}

// A batch holds some consecutive samples on their way through the stages. The assembly kernel
// depends on the names of its fields.
type batch struct {
	hashes [samplesAtOnce]uint32
	words  [samplesAtOnce]uint32 // This is scratch room for each sample's word of the filter.
	passed [samplesAtOnce]uint16 // The numbers of the samples that passed the filter.

	waiting, checked [samplesAtOnce]candidate
	found            []occurrence
}

// A candidate is a sample, by its distance from the batch's first, and an entry that it may match.
type candidate struct{ at, entry uint32 }

type occurrence struct{ pattern, start int }

// SamplingPays reports whether a Sampler is quicker than a Cascade for patterns of which the
// shortest has some length. Without vectors, it must be able to skip most positions.
func SamplingPays(shortest int) bool {
	return shortest >= ShortestSampled && hasVectorSift() || shortest >= GramSize+2
}

// NewSampler compiles patterns, which it keeps. They must be distinct, and none may be shorter than
// ShortestSampled. It calls newFallback at most once, and only if some text needs it.
func NewSampler(patterns [][]byte, newFallback func() Fallback) *Sampler {
	s := &Sampler{patterns: patterns, fallback: sync.OnceValue(newFallback), batches: sync.Pool{New: func() any { return new(batch) }}}
	shortest := math.MaxInt
	for _, pattern := range patterns {
		shortest = min(shortest, len(pattern))
		s.longest = max(s.longest, len(pattern))
	}
	size := min(shortest, GramSize)
	s.mask = byteMask(size)
	s.step = min(shortest-size+1, maxStep)

	grams := len(patterns) * s.step
	width := min(bits.Len(uint(grams))+1, 30)
	s.filter = newGramFilter(grams)
	s.buckets = make([]uint32, 1<<width)
	s.shift = uint(32 - width)
	s.entries = make([]gramEntry, (len(patterns)+1)*maxStep)
	counts := countGrams(patterns, size)
	for i, pattern := range patterns {
		first := counts.rarestRun(pattern, s.step)
		for n := range s.step {
			s.enter(pattern, first+n, size, (i+1)*maxStep+n)
		}
	}
	return s
}

// enter fills in the entry with some number for the gram pattern[offset:offset+size].
func (s *Sampler) enter(pattern []byte, offset, size, number int) {
	checkAt := 0
	if end := min(len(pattern), offset+math.MaxInt8); end-(offset+size) > offset {
		checkAt = end - checkSize
	}
	hash := hashGram(load(pattern, offset) & s.mask)
	s.filter.add(hash)
	bucket := &s.buckets[hash>>s.shift]
	s.entries[number] = gramEntry{
		check: binary.LittleEndian.Uint32(pattern[checkAt:]), next: *bucket, offset: uint8(offset), toCheck: int8(checkAt - offset),
	}
	*bucket = uint32(number)
}

// String names the algorithm in the statistics of a search.
func (*Sampler) String() string { return "sampler" }

// Each calls yield for each occurrence of each pattern in text, in no particular order.
func (s *Sampler) Each(text []byte, yield func(pattern, start int)) {
	if len(text) < ShortestSampled {
		return
	}
	b, _ := s.batches.Get().(*batch)
	defer s.batches.Put(b)
	span := samplesAtOnce * s.step
	budget := 0
	for base := 0; base < len(text); base += span {
		budget += maxComparisonsPerByte * span
		b.found = b.found[:0]
		for waiting := s.lookUp(b, s.sift(b, text[base:])); waiting > 0; {
			budget -= waiting
			var checked int
			waiting, checked = s.check(b, waiting, text, base)
			budget -= s.verify(b, checked, text, base)
			if budget < 0 {
				s.handOver(text, base, yield)
				return
			}
		}
		for _, o := range b.found {
			yield(o.pattern, o.start)
		}
	}
}

// lookUp pairs the samples that passed the filter with the first entries of their buckets.
func (s *Sampler) lookUp(b *batch, passed int) (waiting int) {
	buckets, shift, step := s.buckets, s.shift&31, uint32(s.step)
	for i, sample := range b.passed[:passed] {
		b.waiting[i] = candidate{uint32(sample) * step, buckets[b.hashes[sample%samplesAtOnce]>>shift]}
	}
	return compact(&b.waiting, passed)
}

// check lists the waiting candidates whose check bytes are in the text, and moves each on to the
// next entry of its bucket. No branch depends on the text, so the cache misses overlap.
func (s *Sampler) check(b *batch, count int, text []byte, base int) (waiting, checked int) {
	entries, last := s.entries, uint(len(text)-checkSize)
	for i, c := range b.waiting[:count] {
		e := &entries[c.entry]
		b.waiting[i].entry = e.next
		at := min(uint(base+int(c.at)+int(e.toCheck)), last)
		c.entry *= uint32(oneIf(binary.LittleEndian.Uint32(text[at:at+checkSize]) == e.check))
		b.checked[i] = c
	}
	return compact(&b.waiting, count), compact(&b.checked, count)
}

// compact drops those of the first count candidates that have no entry. It is a loop of its own,
// since a store whose address waits for a cache miss can hold up every later load.
func compact(candidates *[samplesAtOnce]candidate, count int) (kept int) {
	for _, c := range candidates[:count] {
		candidates[kept&(samplesAtOnce-1)] = c
		kept += oneIf(c.entry != 0)
	}
	return kept
}

// verify adds the checked candidates that are true to b.found. It returns a measure of its work.
func (s *Sampler) verify(b *batch, count int, text []byte, base int) (comparisons int) {
	for _, c := range b.checked[:count] {
		pattern := int(c.entry/maxStep) - 1
		start := base + int(c.at) - int(s.entries[c.entry].offset)
		if start >= 0 && bytes.HasPrefix(text[start:], s.patterns[pattern]) {
			b.found = append(b.found, occurrence{pattern, start})
		}
		comparisons += len(s.patterns[pattern]) / 32
	}
	return comparisons
}

// handOver has the fallback find the occurrences that the samples from text[at] on would have found.
func (s *Sampler) handOver(text []byte, at int, yield func(pattern, start int)) {
	from := max(at-s.longest, 0)
	s.fallback().Each(text[from:], func(pattern, start int) {
		if firstGram := from + start + int(s.entries[(pattern+1)*maxStep].offset); firstGram+s.step > at {
			yield(pattern, from+start)
		}
	})
}

// oneIf compiles to an instruction that does not branch.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
