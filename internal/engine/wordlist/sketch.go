package wordlist

import (
	"bytes"
	"errors"
	"math"
	"math/bits"

	"github.com/concord-search/concord/index/api"
)

// A sketch rules out the n-grams that are too rare for a list, which nearly all are. It is a count-min sketch
// with one row (Cormode and Muthukrishnan, "An improved data stream summary", 2005). It counts n-grams by their
// hashes alone, so each count covers several n-grams and is never too low.
type sketch struct {
	counts   []uint16 // A count stops at the highest value that it can hold.
	admitted []uint64 // Bit i is set if counts[i] is high enough.
	shift    uint
}

func (s *sketch) admits(hash uint64) bool {
	bucket := hash >> (s.shift & 63)
	return s.admitted[bucket/64]>>(bucket%64)&1 != 0
}

// admit admits every n-gram that may occur at least count times.
func (s *sketch) admit(count int64) {
	s.admitted = make([]uint64, len(s.counts)/64+1)
	for bucket, own := range s.counts {
		if int64(own) >= min(count, math.MaxUint16) {
			s.admitted[bucket/64] |= 1 << (bucket % 64)
		}
	}
}

// sketchOf returns a sketch that admits some folded n-grams, and few others. It returns nil if folding has left one
// of them with other words, so that its hash is unknown.
func (j *job) sketchOf(ngrams [][]byte) *sketch {
	const size = 22
	s := &sketch{admitted: make([]uint64, 1<<size/64), shift: 64 - size}
	w := &worker{job: j}
	var whole step
	for _, ngram := range ngrams {
		isKnown := false
		whole.text = ngram
		whole.Split(ngram)
		w.ngrams.reset()
		w.eachNgram(&whole, func(hash uint64, spelling []byte) {
			bucket := hash >> s.shift
			s.admitted[bucket/64] |= 1 << (bucket % 64)
			isKnown = bytes.Equal(spelling, ngram)
		})
		if !isKnown {
			return nil
		}
	}
	return s
}

// countAt returns the count of the bucket at a rank, from the highest count down. It returns at least 1.
func (s *sketch) countAt(rank int) int64 {
	buckets := make([]int32, math.MaxUint16+1)
	for _, count := range s.counts {
		buckets[count]++
	}
	count := math.MaxUint16
	for ; count > 1 && rank > int(buckets[count]); count-- {
		rank -= int(buckets[count])
	}
	return int64(count)
}

func (j *job) wantsSketch() bool {
	return j.List == api.Frequencies && j.Ngram > 1 && (j.Limit > 0 || j.MinCount > 1)
}

func (j *job) makeSketch() error {
	const bytesPerBucket = 16
	size := bits.Len64(uint64(min(j.bytes/bytesPerBucket, int64(j.Memory/len(j.workers)/8))))
	s := &sketch{counts: make([]uint16, 1<<size), shift: uint(64 - size)}
	if size == 0 {
		s.counts, s.shift = make([]uint16, 2), 63
	}
	err := j.eachStep(func(w *worker, _ *document, each *step) error {
		if w.sketch == nil {
			w.sketch = make([]uint16, len(s.counts))
		}
		// The buckets are listed first, so that the cache misses can overlap.
		w.numbers = w.numbers[:0]
		w.eachNgram(each, func(hash uint64, _ []byte) { w.numbers = append(w.numbers, int32(hash>>(s.shift&63))) })
		for _, bucket := range w.numbers {
			w.sketch[bucket] = uint16(min(int(w.sketch[bucket])+1, math.MaxUint16))
		}
		return nil
	})
	for i := range j.workers {
		for bucket, count := range j.workers[i].sketch {
			s.counts[bucket] = uint16(min(int(s.counts[bucket])+int(count), math.MaxUint16))
		}
		j.workers[i].sketch = nil
	}
	j.sketch = s
	return err
}

// countCommonest counts only the n-grams that may reach a threshold. It guesses a threshold that enough of them
// reach. If too few do, the last row that it found gives the threshold for a second pass.
func (j *job) countCommonest() (*rows, error) {
	rows := j.newRows()
	if err := j.makeSketch(); err != nil {
		return rows, err
	}
	least := j.MinCount
	if j.Limit > 0 {
		const spare = 8 // The spare rows allow for collisions and stop words.
		least = max(least, j.sketch.countAt(spare*min(j.Limit, math.MaxInt32/spare-1000)+1000))
	}
	j.sketch.admit(least)
	err := j.countPart(part{}, rows.add)
	if err != nil || least <= max(j.MinCount, 1) {
		return rows, err
	}
	var found int
	var last int64
	err = rows.each(func(w api.Word) error {
		found++
		last = w.Count
		return nil
	})
	if err != nil || found == j.Limit && last >= least {
		return rows, err
	} else if found < j.Limit {
		last = j.MinCount
	}
	j.sketch.admit(last)
	err = rows.sorter.Close()
	rows = j.newRows()
	return rows, errors.Join(err, j.countPart(part{}, rows.add))
}
