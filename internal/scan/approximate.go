package scan

import (
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/myers"
	"github.com/concord-search/concord/internal/position"
	"github.com/concord-search/concord/internal/sieve"
	"github.com/concord-search/concord/matcher"
)

// An approximate is the Plan of a search within some edits. It cuts its pattern into one piece
// more than it allows edits, so every match holds some piece unchanged. It finds the pieces
// with an exact matcher, and measures distances only around them.
type approximate struct {
	Options
	pattern []rune
	edits   int
	hamming bool
	reach   int // the most bytes in a match, folded

	pieces matcher.Set
	probes []sieve.Probe

	tables func() (forward, backward *myers.Pattern)
}

// NewApproximate plans a search for everything within edits of pattern, which has
// more characters than that once folded. Unless hamming is set its hits overlap,
// and Closest must choose among them.
func NewApproximate(pattern string, edits int, hamming bool, options Options) (Plan, error) {
	folded := options.Mode.Append(nil, []byte(pattern))
	characters, offsets := decode(nil, nil, folded, 0)
	a := &approximate{Options: options, pattern: characters, edits: edits, hamming: hamming, reach: len(folded) + edits*utf8.UTFMax}
	var pieces [][]byte
	for i := range edits + 1 {
		piece := folded[offsets[len(characters)*i/(edits+1)]:offsets[len(characters)*(i+1)/(edits+1)]]
		pieces, a.probes = append(pieces, piece), append(a.probes, sieve.NewProbe(piece, options.Mode))
	}
	a.tables = sync.OnceValues(func() (forward, backward *myers.Pattern) {
		forward, backward = new(myers.Pattern), new(myers.Pattern)
		reversed := slices.Clone(characters)
		slices.Reverse(reversed)
		forward.Reset(characters)
		backward.Reset(reversed)
		return forward, backward
	})
	var err error
	a.pieces, err = matcher.NewSet(options.Matcher, pieces)
	return a, err
}

// decode appends the characters of text and their offsets plus base, then that of the
// end. Each byte that is not UTF-8 is a character of its own.
func decode(characters []rune, offsets []int, text []byte, base int) ([]rune, []int) {
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size == 1 {
			r = unicode.MaxRune + rune(text[at])
		}
		characters, offsets, at = append(characters, r), append(offsets, base+at), at+size
	}
	return characters, append(offsets, base+len(text))
}

// Candidates returns the blocks that may hold a piece, and those before them in which a match
// with that piece could start.
func (a *approximate) Candidates(s sieve.Sieve) (sieve.Blocks, error) {
	blocks, err := admitAny(s, a.probes)
	if err != nil {
		return nil, err
	}
	size := a.reach
	if a.Mode < fold.Loose {
		size = (len(a.pattern) + a.edits) * fold.LongestFold
	}
	return s.Before(blocks, size)
}

func (a *approximate) Scan(w *Worker, own position.Span, yield func(Hit)) error {
	options := a.Options
	options.WholeWords = true // only to get some bytes before own, which may start inside a character
	v, err := w.look(own, a.reach, options)
	if err != nil {
		return err
	}
	v.Options, w.starts = a.Options, w.starts[:0]
	a.pieces.Each(v.text[v.from:min(len(v.text), v.to+a.reach)], func(_, at int) { w.starts = append(w.starts, v.from+at) })
	slices.Sort(w.starts)
	for starts := w.starts; len(starts) > 0 && w.Context.Err() == nil; {
		// Pieces whose surroundings touch are measured together, so no match is found twice.
		from, to := max(v.from, starts[0]-a.reach), starts[0]+a.reach
		for ; len(starts) > 0 && starts[0]-a.reach <= to+2*utf8.UTFMax; starts = starts[1:] {
			to = starts[0] + a.reach
		}
		from, to = position.StepBack(v.text, from), min(len(v.text), to+utf8.UTFMax)
		w.runes, w.offsets = decode(w.runes[:0], w.offsets[:0], v.text[from:to], from)
		found := func(first, end, distance int) (Hit, bool) {
			if start := w.offsets[first]; start < v.from || start >= v.to {
				return Hit{}, false
			}
			h, ok := v.hit(w.offsets[first], w.offsets[end])
			h.Distance = int32(distance)
			return h, ok
		}
		if a.hamming {
			a.substitutions(w.runes, found, yield)
		} else {
			a.alignments(w.runes, found, yield)
		}
	}
	return w.Context.Err()
}

// A finder turns the characters from first up to end into a hit. It reports false if they
// belong to another range, or may not be a match where they are.
type finder func(first, end, distance int) (Hit, bool)

// alignments yields every stretch of text within the edits. One pass forward finds where such
// stretches end, and a pass backward from each end finds where they start.
func (a *approximate) alignments(text []rune, found finder, yield func(Hit)) {
	forwardTable, backwardTable := a.tables()
	forward, backward := forwardTable.Column(), backwardTable.Column()
	for last, r := range text {
		if forward.Next(r) > a.edits {
			continue
		}
		backward.Restart()
		for first := last; first >= 0 && last-first < len(a.pattern)+a.edits; first-- {
			if distance := backward.Extend(text[first]); distance <= a.edits {
				if h, ok := found(first, last+1, distance); ok {
					yield(h)
				}
			}
		}
	}
}

// substitutions yields every stretch of the pattern's length with few enough differences. Two
// stretches of folded text can be the same span of the original, so each hit waits for the next.
func (a *approximate) substitutions(text []rune, found finder, yield func(Hit)) {
	var held Hit
	for first := 0; first+len(a.pattern) <= len(text); first++ {
		distance := 0
		for i := 0; i < len(a.pattern) && distance <= a.edits; i++ {
			if text[first+i] != a.pattern[i] {
				distance++
			}
		}
		if distance > a.edits {
			continue
		}
		switch h, ok := found(first, first+len(a.pattern), distance); {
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

func (a *approximate) Name() string {
	if a.hamming {
		return a.matcherName(a.pieces) + "+hamming"
	}
	return a.matcherName(a.pieces) + "+myers"
}
