package scan

import (
	"cmp"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/myers"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/matcher"
)

// An approximate is the Plan of a search within some edits. It uses the pigeonhole filter (Wu and Manber, "Fast
// text searching allowing errors", 1992): it cuts each pattern into one piece more than it allows edits, so
// every match holds some piece unchanged. It finds the pieces of all the patterns in one pass, and measures
// distances only around them (measure.go).
type approximate struct {
	Options
	edits    int
	hamming  bool
	patterns []fuzzyPattern
	reach    int // This is the greatest reach of any pattern.

	pieces []piece
	set    matcher.Set
	probes []sieve.Probe // It is nil for a large batch.
}

type fuzzyPattern struct {
	characters, reversed []rune
	reach                int // This is the most bytes in a folded match.
	isUTF8               bool
	tables               func() (forward, backward *myers.Pattern)
}

// A piece is characters[from:to] of one pattern. Its size is in bytes.
type piece struct{ pattern, from, to, size int32 }

// NewApproximate plans a search for all text within edits of the patterns. Each pattern must have more
// characters than edits once folded. Unless hamming is set, the hits overlap, and [Closest] must choose among
// them.
func NewApproximate(patterns []string, edits int, hamming bool, options Options) (Plan, error) {
	a := &approximate{Options: options, edits: edits, hamming: hamming}
	var texts [][]byte
	for number, pattern := range patterns {
		folded := options.Mode.Append(nil, []byte(pattern))
		characters, offsets := decode(nil, nil, folded, 0)
		p := newFuzzyPattern(characters)
		p.reach = len(folded) + edits*utf8.UTFMax
		p.isUTF8 = utf8.Valid(folded)
		a.patterns = append(a.patterns, p)
		a.reach = max(a.reach, p.reach)
		for i := range edits + 1 {
			from, to := len(characters)*i/(edits+1), len(characters)*(i+1)/(edits+1)
			text := folded[offsets[from]:offsets[to]]
			texts = append(texts, text)
			a.pieces = append(a.pieces, piece{int32(number), int32(from), int32(to), int32(len(text))})
		}
	}
	for i := 0; i < len(texts) && len(texts) <= maxSieved; i++ {
		a.probes = append(a.probes, sieve.NewProbe(texts[i], options.Mode))
	}
	var err error
	a.set, err = matcher.NewSet(options.Matcher, texts)
	return a, err
}

func newFuzzyPattern(characters []rune) fuzzyPattern {
	reversed := slices.Clone(characters)
	slices.Reverse(reversed)
	return fuzzyPattern{characters: characters, reversed: reversed, tables: sync.OnceValues(func() (forward, backward *myers.Pattern) {
		forward, backward = new(myers.Pattern), new(myers.Pattern)
		forward.Reset(characters)
		backward.Reset(reversed)
		return forward, backward
	})}
}

// Candidates returns the blocks that may hold a piece, and those before them in which a match
// with that piece could start.
func (a *approximate) Candidates(s sieve.Sieve) (sieve.Blocks, error) {
	if len(a.pieces) > maxSieved {
		return s.All(), nil
	}
	blocks, err := admitAny(s, a.probes)
	if err != nil {
		return nil, err
	}
	size := a.reach
	if a.Mode >= fold.Loose {
		size = s.SignedSize(size)
	}
	for i := 0; i < len(a.patterns) && a.Mode < fold.Loose; i++ {
		size = max(size, (len(a.patterns[i].characters)+a.edits)*fold.LongestFold)
	}
	return s.Before(blocks, size)
}

// An approximateScan is what one Worker keeps for an approximate plan.
type approximateScan struct {
	*approximate
	view *view

	stretches []stretch
	latest    []int32 // Each pattern has the index plus 1 of its latest stretch, or 0.
	denseFor  int     // This many more ranges are measured whole, since the pieces were everywhere.

	measure
}

// A stretch is a part of a view's text that may hold matches of one pattern.
type stretch struct{ pattern, from, to int }

func (a *approximate) Scan(w *Worker, own position.Span, yield func(Hit)) error {
	options := a.Options
	options.WholeWords = true // This only gets some bytes before own, which may start inside a character.
	v, err := w.look(own, a.reach, options)
	if err != nil || v.from == v.to {
		return err
	}
	v.Options = a.Options
	s := &w.approximate
	if s.approximate != a {
		s.approximate = a
		s.denseFor = 0
	}
	s.view = v
	s.stretches = s.stretches[:0]
	if s.denseFor > 0 {
		s.denseFor--
		for pattern := range a.patterns {
			s.stretches = append(s.stretches, stretch{pattern, v.from, v.to + a.reach})
		}
	} else {
		s.findStretches()
	}
	for _, each := range s.stretches {
		if err := w.Context.Err(); err != nil {
			return err
		}
		s.measureStretch(each, yield)
	}
	return nil
}

// findStretches finds the text around the pieces. Stretches of one pattern that touch are joined, so that no
// match is found twice.
func (s *approximateScan) findStretches() {
	const gap = 2 * utf8.UTFMax // A stretch is later widened to whole characters.
	v := s.view
	if len(s.latest) < len(s.patterns) {
		s.latest = make([]int32, len(s.patterns))
	}
	const checkCost = 16 // Checking beside a piece takes as long as measuring this many bytes.
	cost := 0
	s.set.Each(v.text[v.from:min(len(v.text), v.to+s.reach)], func(number, at int) {
		p := &s.pieces[number]
		at += v.from
		reach := s.patterns[p.pattern].reach
		if n := s.latest[p.pattern]; n > 0 && s.stretches[n-1].from+reach <= at && at <= s.stretches[n-1].to {
			s.stretches[n-1].to = max(s.stretches[n-1].to, at+reach)
			return
		}
		cost += checkCost
		if s.mayExtend(p, at) {
			s.stretches = append(s.stretches, stretch{int(p.pattern), at - reach, at + reach})
			s.latest[p.pattern] = int32(len(s.stretches))
		}
	})
	slices.SortFunc(s.stretches, func(a, b stretch) int { return cmp.Or(a.pattern-b.pattern, a.from-b.from) })
	joined := s.stretches[:0]
	for _, next := range s.stretches {
		s.latest[next.pattern] = 0
		if n := len(joined) - 1; n >= 0 && joined[n].pattern == next.pattern && next.from <= joined[n].to+gap {
			joined[n].to = max(joined[n].to, next.to)
		} else {
			joined = append(joined, next)
		}
	}
	s.stretches = joined
	for _, each := range joined {
		cost += each.to - each.from
	}
	if size := v.to - v.from; cost > size*len(s.patterns)*7/8 && size > 8*s.reach {
		s.denseFor = denseSpell
	}
}

// mayExtend reports false if the text beside a piece is plainly too unlike the rest of its pattern.
// That rules out nearly every piece, at a fraction of the cost of measuring.
func (s *approximateScan) mayExtend(piece *piece, at int) bool {
	const maxEdits, maxCompared = 3, 12 // The time triples with each edit.
	p, text := &s.patterns[piece.pattern], s.view.text
	if s.edits > maxEdits || !p.isUTF8 {
		return true
	}
	after, before := p.characters[piece.to:], p.reversed[len(p.reversed)-int(piece.from):]
	return startsWithin(text[at+int(piece.size):], after[:min(len(after), maxCompared)], s.edits) &&
		endsWithin(text[:at], before[:min(len(before), maxCompared)], s.edits)
}

// startsWithin reports whether some prefix of text is within edits of characters.
func startsWithin(text []byte, characters []rune, edits int) bool {
	for len(characters) > edits {
		r, size := utf8.DecodeRune(text)
		if r != characters[0] {
			return edits > 0 && (startsWithin(text[size:], characters[1:], edits-1) ||
				startsWithin(text, characters[1:], edits-1) || startsWithin(text[size:], characters, edits-1))
		}
		text, characters = text[size:], characters[1:]
	}
	return true
}

// endsWithin is startsWithin from the end of text backwards.
func endsWithin(text []byte, characters []rune, edits int) bool {
	for len(characters) > edits {
		r, size := utf8.DecodeLastRune(text)
		rest := text[:len(text)-size]
		if r != characters[0] {
			return edits > 0 && (endsWithin(rest, characters[1:], edits-1) ||
				endsWithin(text, characters[1:], edits-1) || endsWithin(rest, characters, edits-1))
		}
		text, characters = rest, characters[1:]
	}
	return true
}

func (a *approximate) Name() string {
	if a.hamming {
		return a.matcherName(a.set) + "+hamming"
	}
	return a.matcherName(a.set) + "+myers"
}
