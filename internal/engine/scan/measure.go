package scan

import (
	"bytes"
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/myers"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
)

// A measure is the search of one stretch for one pattern, by the bit-parallel edit distance of Myers ("A fast
// bit-vector algorithm for approximate string matching based on dynamic programming", 1999). A place is the
// index of a character in the stretch.
type measure struct {
	number  int32
	pattern *fuzzyPattern

	text    []rune
	offsets []int // These are the offsets in the view of each place, and of the end.

	distances []int32 // Each place has the distance of the closest match that begins there.
	starts    []start
	recent    [4]alignment // This is a cache. Repetitive text has a start at every place, but few different ones.
	newest    int          // This is an index into recent.
}

// A start is a place at which a match begins.
type start struct {
	place int32
	// isBest is set if no closer match begins soon enough after this start to overlap its matches.
	isBest bool
}

// An alignment lists the matches that begin at one start, with the text that decides them.
type alignment struct {
	text []byte
	ends []end // The shortest is first.
}

type end struct{ length, distance int }

// decode appends the characters of text, and their offsets plus base. It then appends the offset of the end.
// Each byte that is not UTF-8 is a character of its own.
func decode(characters []rune, offsets []int, text []byte, base int) ([]rune, []int) {
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size == 1 {
			r = unicode.MaxRune + rune(text[at])
		}
		characters = append(characters, r)
		offsets = append(offsets, base+at)
		at += size
	}
	return characters, append(offsets, base+len(text))
}

func (s *approximateScan) measureStretch(each stretch, yield func(Hit)) {
	v := s.view
	from, to := position.StepBack(v.text, max(v.from, each.from)), min(len(v.text), each.to+utf8.UTFMax)
	s.number = int32(each.pattern)
	s.pattern = &s.patterns[each.pattern]
	s.text, s.offsets = decode(s.text[:0], s.offsets[:0], v.text[from:to], from)
	if s.hamming {
		s.substitutions(yield)
	} else {
		s.alignments(yield)
	}
}

// mayStart reports whether a hit that begins at a place belongs to the range, and could be a whole word if it must.
func (s *approximateScan) mayStart(place int) bool {
	v, at := s.view, s.offsets[place]
	return v.from <= at && at < v.to && (!v.WholeWords || fold.MayStartWord(v.original, int(v.offset(at)-v.base)))
}

// hit returns the hit from a place to an end. It reports false if those characters may not be a match where they
// stand.
func (s *approximateScan) hit(place int, e end) (Hit, bool) {
	h, ok := s.view.hit(s.offsets[place], s.offsets[place+e.length])
	h.Pattern = s.number
	h.Distance = int32(e.distance)
	return h, ok
}

// alignments yields the hits that [Closest] could choose. One pass backward finds where they start,
// and a pass forward from each start finds where they end.
//
// Where a start is the best nearby, only its closest and longest hit is yielded. Whatever overlaps that
// and wins also covers the start, and so would beat the others too.
func (s *approximateScan) alignments(yield func(Hit)) {
	forwardTable, backwardTable := s.pattern.tables()
	s.distances = backwardTable.Backward(s.distances, s.text)
	s.settle(yield)
	s.findStarts()
	if len(s.starts) == 0 {
		return
	}
	forward := forwardTable.Column()
	for i := range s.recent {
		s.recent[i].text = nil
	}
	for _, start := range slices.Backward(s.starts) {
		place := int(start.place)
		if !s.mayStart(place) {
			continue
		}
		ends := s.align(place, forward)
		if start.isBest {
			if h, ok := s.hit(place, closestOf(ends)); ok {
				yield(h)
				continue
			}
		}
		for _, e := range ends {
			if h, ok := s.hit(place, e); ok {
				yield(h)
			}
		}
	}
}

func closestOf(ends []end) end {
	best := ends[0]
	for _, e := range ends[1:] {
		if e.distance <= best.distance {
			best = e
		}
	}
	return best
}

// horizon returns how far after a start another start may be, and still have a match that overlaps one of its own.
func (s *approximateScan) horizon() int {
	longest := len(s.pattern.characters) + s.edits
	if s.Mode >= fold.Loose {
		return longest + fold.LongestFold // Hits are widened to whole characters of the original.
	}
	return longest
}

// findStarts lists the starts, the last first.
func (s *approximateScan) findStarts() {
	longest, horizon := len(s.pattern.characters)+s.edits, s.horizon()
	// closer has, for each distance, the nearest later place at which a closer match begins. A match that begins
	// near the end of the stretch may go on beyond it, and be closer than it seems.
	closer := slices.Repeat([]int{len(s.text) - longest - utf8.UTFMax}, s.edits+1)
	closer[0] = math.MaxInt
	s.starts = s.starts[:0]
	for place, least := range slices.Backward(s.distances) {
		if distance := int(least); distance <= s.edits {
			s.starts = append(s.starts, start{int32(place), closer[distance] > place+horizon})
			for worse := distance + 1; worse < len(closer); worse++ {
				closer[worse] = min(closer[worse], place)
			}
		}
	}
}

// align returns the ends of the matches that begin at a start.
func (s *approximateScan) align(place int, forward *myers.Column) []end {
	last := min(place+len(s.pattern.characters)+s.edits, len(s.text))
	text := s.view.text[s.offsets[place]:s.offsets[last]]
	for i := range s.recent {
		if a := &s.recent[uint(s.newest-i)%uint(len(s.recent))]; bytes.Equal(a.text, text) {
			return a.ends
		}
	}
	s.newest = (s.newest + 1) % len(s.recent)
	a := &s.recent[s.newest]
	a.text = text
	a.ends = a.ends[:0]
	forward.Restart()
	for i, r := range s.text[place:last] {
		if distance := forward.Extend(r); distance <= s.edits {
			a.ends = append(a.ends, end{i + 1, distance})
		}
	}
	return a.ends
}

// substitutions yields all text of the pattern's length with few enough differences. Two
// places in folded text can give the same span of the original, so each hit waits for the next.
func (s *approximateScan) substitutions(yield func(Hit)) {
	var held Hit
	pattern := s.pattern.characters
	for place := 0; place+len(pattern) <= len(s.text); place++ {
		distance := 0
		for i := 0; i < len(pattern) && distance <= s.edits; i++ {
			if s.text[place+i] != pattern[i] {
				distance++
			}
		}
		if distance > s.edits || !s.mayStart(place) {
			continue
		}
		switch h, ok := s.hit(place, end{len(pattern), distance}); {
		case !ok:
		case h.Start == held.Start && h.End == held.End:
			held.Distance = min(held.Distance, h.Distance)
		default:
			if held.End > 0 {
				yield(held)
			}
			held = h
		}
	}
	if held.End > 0 {
		yield(held)
	}
}
