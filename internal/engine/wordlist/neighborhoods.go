package wordlist

import (
	"slices"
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
	marked  []bool
}

func (x *neighborhoods) reset(d *document) {
	*x = neighborhoods{starts: d.starts, ends: d.ends, numbers: x.numbers[:0], marked: x.marked[:0]}
}

// mark counts each word of a step that is near a match as inside the subcorpus. A word near several matches
// counts once.
func (x *neighborhoods) mark(w *worker, s *step) {
	kept := min(len(x.numbers), w.Span)
	x.numbers = append(append(x.numbers[:0], x.numbers[len(x.numbers)-kept:]...), w.numbers...)
	x.marked = append(append(x.marked[:0], x.marked[len(x.marked)-kept:]...), make([]bool, len(w.numbers))...)
	take := func(from, to int) { // The range is of the words of this step.
		for i := max(kept+from, 0); i < min(kept+to, len(x.marked)); i++ {
			if !x.marked[i] {
				x.marked[i] = true
				w.addInside(x.numbers[i : i+1])
			}
		}
	}
	// firstFrom returns how many of the edges of words are before an offset.
	firstFrom := func(edges []int32, offset int64) int {
		n, _ := slices.BinarySearch(edges, int32(min(max(offset-s.base, 0), 2*stepSize)))
		return n
	}
	count := len(s.Starts)
	take(0, x.owed)
	x.owed = max(x.owed-count, 0)
	for ; len(x.starts) > 0; x.starts = x.starts[1:] {
		first := firstFrom(s.Ends, x.starts[0]+1)
		if first == count && !s.isLast {
			break
		}
		take(first-w.Span, first)
	}
	for ; len(x.ends) > 0; x.ends = x.ends[1:] {
		next := firstFrom(s.Starts, x.ends[0])
		if next == count {
			break
		}
		take(next, next+w.Span)
		x.owed = max(next+w.Span-count, 0)
	}
}
