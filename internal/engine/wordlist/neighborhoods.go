package wordlist

import (
	"slices"

	"github.com/concord-search/concord/index/api"
)

// offsets is a sorted list of offsets in a document.
type offsets []int64

// add adds an offset that is in order or nearly so, unless it is there already.
func (o *offsets) add(offset int64) {
	at := len(*o)
	for at > 0 && (*o)[at-1] > offset {
		at--
	}
	if at == 0 || (*o)[at-1] != offset {
		*o = slices.Insert(*o, at, offset)
	}
}

// neighborhoods finds the words that lie within Span words of some match. The words before a match and those
// after it are found separately, and a word that the match touches is neither.
type neighborhoods struct {
	starts, ends offsets // These are the edges of the matches that have not been reached.
	owed         int     // This many words of the next step are near the end of an earlier match.

	// These slices cover the last words of the previous step, and then the words of this step.
	numbers []int32
	marks   []uint8 // A word that is near a match has a 1.
}

func (x *neighborhoods) reset(d *document) {
	*x = neighborhoods{starts: d.starts, ends: d.ends, numbers: x.numbers[:0], marks: x.marks[:0]}
}

// count counts the words of a step, and those near a match as inside the subcorpus. A word near several matches
// counts once.
func (x *neighborhoods) count(w *worker, s *step) {
	kept := min(len(x.numbers), w.Span)
	x.numbers = append(x.numbers[:0], x.numbers[len(x.numbers)-kept:]...)
	x.marks = append(append(x.marks[:0], x.marks[len(x.marks)-kept:]...), make([]uint8, len(s.Starts))...)
	var before [api.MaxSpan]uint8
	copy(before[:], x.marks[:kept])
	x.mark(s, kept, w.Span)
	for i := range kept {
		if x.marks[i] > before[i] {
			w.addInside(x.numbers[i : i+1])
		}
	}

	// The last words are always looked up, since a match in the next step may be near them.
	marks := x.marks[kept:]
	last := max(len(marks)-w.Span, 0)
	if w.insideOnly {
		near := s.keepMarked(marks[:last])
		w.countWords(s)
		w.addInside(w.numbers[:near])
		marks = marks[last:]
	} else {
		w.countWords(s)
	}
	numbers := w.numbers[len(w.numbers)-len(marks):]
	for i, mark := range marks {
		if mark != 0 {
			w.addInside(numbers[i : i+1])
		}
	}
	x.numbers = append(x.numbers, numbers[max(len(numbers)-w.Span, 0):]...)
}

// keepMarked drops those of the first words of a step whose marks are 0, and returns how many of them are left.
func (s *step) keepMarked(marks []uint8) (left int) {
	starts, ends := s.Starts[:len(marks)], s.Ends[:len(marks)]
	for i, mark := range marks { // A branch here would often be mispredicted.
		starts[left], ends[left] = starts[i], ends[i]
		left += int(mark)
	}
	s.Starts, s.Ends = slices.Delete(s.Starts, left, len(marks)), slices.Delete(s.Ends, left, len(marks))
	return left
}

// mark marks the words near the edges that a step reaches. The first kept marks are of the previous step.
func (x *neighborhoods) mark(s *step, kept, span int) {
	take := func(from, to int) { // The range is of the words of this step.
		marks := x.marks[max(kept+from, 0):min(kept+to, len(x.marks))]
		for i := range marks {
			marks[i] = 1
		}
	}
	count := len(s.Starts)
	take(0, x.owed)
	x.owed = max(x.owed-count, 0)
	for first := 0; len(x.starts) > 0; x.starts = x.starts[1:] {
		first = countBefore(s.Ends, first, x.starts[0]+1-s.base)
		if first == count && !s.isLast {
			break
		}
		take(first-span, first)
	}
	for next := 0; len(x.ends) > 0; x.ends = x.ends[1:] {
		next = countBefore(s.Starts, next, x.ends[0]-s.base)
		if next == count {
			break
		}
		take(next, next+span)
		x.owed = max(next+span-count, 0)
	}
}

// countBefore returns how many of some sorted edges are before an offset, given that at least known are.
func countBefore(edges []int32, known int, offset int64) int {
	const stride = 32
	for known+stride <= len(edges) && int64(edges[known+stride-1]) < offset {
		known += stride
	}
	if known+stride > len(edges) {
		for known < len(edges) && int64(edges[known]) < offset {
			known++
		}
		return known
	}
	for half := stride / 2; half > 0; half /= 2 { // This is a binary search with no branch to mispredict.
		known += half & int((int64(edges[known+half-1])-offset)>>63)
	}
	return known
}
