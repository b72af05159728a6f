package segment

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"sort"

	"github.com/concord-search/concord/internal/algo/suffix"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

const (
	// PartSize is how much text one suffix array covers. It bounds the memory of sorting.
	PartSize = 16 << 20

	// LongestPattern is the longest pattern that a suffix array can find. The
	// suffixes of a part are sorted with only this much of the text after the
	// part.
	LongestPattern = 64 << 10

	maxSorters = 3 // Each sorter needs about 100 MiB.
)

// A suffixWriter cuts the text into parts, sorts the suffixes of several parts
// at once, and writes their suffix arrays in order.
type suffixWriter struct {
	out     io.Writer
	samples io.Writer
	workers int
	text    []byte
	sorting []chan []int32 // The results of the sorts in progress, oldest first.
}

func (w *suffixWriter) write(p []byte) error {
	w.text = append(w.text, p...)
	if len(w.text) < PartSize+LongestPattern {
		return nil
	}
	return w.sortPart()
}

func (w *suffixWriter) sortPart() error {
	if len(w.sorting) == min(w.workers, maxSorters) {
		if err := w.writeOldest(); err != nil {
			return err
		}
	}
	part := w.text[:min(len(w.text), PartSize+LongestPattern)]
	sorted := make(chan []int32, 1)
	w.text = slices.Clone(w.text[min(len(w.text), PartSize):])
	w.sorting = append(w.sorting, sorted)
	go func() { sorted <- slices.DeleteFunc(suffix.Sort(part), func(at int32) bool { return at >= PartSize }) }()
	return nil
}

func (w *suffixWriter) writeOldest() error {
	var encoded, samples []byte
	for offsets := range slices.Chunk(<-w.sorting[0], 64*suffixesPerSample) {
		encoded = encoded[:0]
		for i, offset := range offsets {
			encoded = binary.LittleEndian.AppendUint32(encoded, uint32(offset))
			if i%suffixesPerSample == 0 {
				samples = binary.LittleEndian.AppendUint32(samples, uint32(offset))
			}
		}
		if _, err := w.out.Write(encoded); err != nil {
			return err
		}
	}
	w.sorting = w.sorting[1:]
	_, err := w.samples.Write(samples)
	return err
}

func (w *suffixWriter) close() (err error) {
	for len(w.text) > 0 && err == nil {
		err = w.sortPart()
	}
	for len(w.sorting) > 0 && err == nil {
		err = w.writeOldest()
	}
	return err
}

// HasSuffixArray reports whether the segment was built with suffix arrays.
func (s *Segment) HasSuffixArray() bool { return s.suffixes.Size() > 0 }

// Parts returns the number of suffix arrays that cover the text.
func (s *Segment) Parts() int { return int((s.TextSize() + PartSize - 1) / PartSize) }

// A SuffixReader searches stored suffix arrays without loading them, by binary
// search (Manber and Myers, 1993). It is for one goroutine.
type SuffixReader struct {
	offsets store.Reader
	text    TextReader
}

// Find returns the ranks of the suffixes of one part that start with pattern.
func (r *SuffixReader) Find(s *Segment, part int, pattern []byte) (ranks position.Span, err error) {
	base := int64(part) * PartSize
	r.text.Segment = s
	order := func(rank int64) int {
		var entry, text []byte
		if err == nil {
			entry, err = r.offsets.Read(s.suffixes, 4*rank, 4*rank+4)
		}
		if err == nil {
			start := base + int64(binary.LittleEndian.Uint32(entry))
			text, err = r.text.Read(start, min(start+int64(len(pattern)), s.TextSize()))
		}
		return bytes.Compare(text, pattern)
	}
	// One binary search serves both ends of the range until it first lands on a
	// match.
	low, high := base, min(base+PartSize, s.TextSize())
	for low < high && err == nil {
		switch middle := (low + high) / 2; order(middle) {
		case -1:
			low = middle + 1
		case 1:
			high = middle
		default:
			below := sort.Search(int(middle-low), func(i int) bool { return order(low+int64(i)) >= 0 })
			above := sort.Search(int(high-middle), func(i int) bool { return order(middle+int64(i)) > 0 })
			return position.Span{From: low + int64(below), To: middle + int64(above)}, err
		}
	}
	return position.Span{}, err
}

// Each yields the offset in the text of each suffix that Find ranked.
func (r *SuffixReader) Each(s *Segment, ranks position.Span, yield func(offset int64)) error {
	const atOnce = 16 << 10
	for rank := ranks.From; rank < ranks.To; rank += atOnce {
		entries, err := r.offsets.Read(s.suffixes, 4*rank, 4*min(rank+atOnce, ranks.To))
		if err != nil {
			return err
		}
		for entry := range slices.Chunk(entries, 4) {
			yield(rank/PartSize*PartSize + int64(binary.LittleEndian.Uint32(entry)))
		}
	}
	return nil
}
