package scan

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/matcher"
)

// maxSieved is the largest batch for which asking the sieve about each pattern can cost less than one shared
// pass over all the text.
const maxSieved = 512

// A literal is the Plan of a search for the patterns themselves, under some folding.
type literal struct {
	Options
	folded  [][]byte
	longest int
	only    matcher.Matcher // This is set if there is one pattern.
	set     matcher.Set     // This is set if there are more.
	probes  []sieve.Probe   // It is nil for a large batch.

	stencil *simd.Stencil // Unless it is nil, it and lead are what [fold.CaseStencil] says of the only pattern.
	lead    int
}

// NewLiteral plans a search for patterns, none of which folds to nothing.
func NewLiteral(patterns []string, options Options) (Plan, error) {
	if options.Mode == fold.Case && !slices.ContainsFunc(patterns, hasCase) {
		options.Mode = fold.Exact // No pattern has letters with case, as in Chinese.
	}
	l := &literal{Options: options, folded: make([][]byte, len(patterns))}
	for i, pattern := range patterns {
		l.folded[i] = options.Mode.Append(nil, []byte(pattern))
		l.longest = max(l.longest, len(l.folded[i]))
		if len(patterns) <= maxSieved {
			l.probes = append(l.probes, sieve.NewProbe(l.folded[i], options.Mode))
		}
	}
	const longestStencil = 256 // A longer one could cost its length at every position of a repetitive text.
	if len(patterns) == 1 && options.Mode == fold.Case && options.Matcher == matcher.Auto && l.longest <= longestStencil {
		l.stencil, l.lead = fold.CaseStencil(l.folded[0])
	}
	var err error
	if len(patterns) == 1 {
		l.only, err = matcher.New(options.Matcher, l.folded[0])
	} else {
		l.set, err = matcher.NewSet(options.Matcher, l.folded)
	}
	return l, err
}

// hasCase reports whether folding case could change what a pattern matches. Bytes that are not UTF-8
// could match a part of some letter.
func hasCase(pattern string) bool {
	return strings.ContainsFunc(pattern, func(r rune) bool { return unicode.SimpleFold(r) != r || r == utf8.RuneError })
}

func (l *literal) Candidates(s sieve.Sieve) (sieve.Blocks, error) {
	if len(l.folded) > maxSieved {
		return s.All(), nil
	}
	return admitAny(s, l.probes)
}

func (l *literal) Scan(w *Worker, own position.Span, yield func(Hit)) error {
	s := &w.literal
	if s.literal != l {
		s.reset(l, w)
	}
	s.yield = yield
	if l.stencil == nil {
		return s.scan(own)
	}
	spans, err := s.narrow(own)
	for i := 0; i < len(spans) && err == nil; i++ {
		err = s.scan(spans[i])
	}
	return err
}

func (s *literalScan) scan(own position.Span) error {
	l := s.literal
	v, err := s.look(own)
	if err != nil {
		return err
	}
	s.found = s.foundFolded
	if v.Mode == fold.Exact && !l.WholeWords && !l.WholeLines {
		s.found = s.foundExact
	}
	text := v.text[v.from:min(len(v.text), v.to+l.longest-1)]
	if l.only != nil {
		l.only.Each(text, s.foundOnly)
	} else if set, ok := l.set.(wordSet); ok && l.WholeWords && l.showsWords() {
		s.inner = v.innerBytes(s.inner[:0], text)
		set.EachOutside(text, s.inner, s.found)
	} else {
		l.set.Each(text, s.found)
	}
	return nil
}

// A literalScan holds the callbacks that a Worker gives to a matcher. They are made once for a
// search and not for each range, since in a short-lived process allocations cost page faults.
type literalScan struct {
	*literal
	worker   *Worker
	shortcut *fold.Shortcut // It may be nil.
	inner    []uint64

	fits     []uint64 // This marks where the stencil may fit.
	spans    []position.Span
	denseFor int // This many more ranges are folded whole, since the stencil fitted everywhere.

	yield                          func(Hit)
	found, foundExact, foundFolded func(pattern, at int)
	foundOnly                      func(at int) bool
}

func (s *literalScan) reset(l *literal, w *Worker) {
	*s = literalScan{literal: l, worker: w, foundExact: s.considerExact, foundFolded: s.considerFolded}
	s.foundOnly = func(at int) bool { s.found(0, at); return true }
	if l.only != nil && !l.WholeLines {
		s.shortcut = fold.NewShortcut(l.Mode, l.folded[0])
	}
}

// look returns the view of a range. Where the shortcut applies, the view is to be searched as in mode Exact.
func (s *literalScan) look(own position.Span) (*view, error) {
	if s.shortcut != nil {
		v, err := s.worker.look(own, s.longest-1+utf8.UTFMax, Options{WholeWords: s.WholeWords})
		if err != nil {
			return nil, err
		}
		var ok bool
		v.text, ok = s.shortcut.Apply(v.original)
		if ok {
			return v, nil
		}
	}
	return s.worker.look(own, s.longest-1, s.Options)
}

// considerExact takes an occurrence that needs no checking, except that it may start past the range.
func (s *literalScan) considerExact(pattern, at int) {
	if v := &s.worker.view; v.from+at < v.to {
		start := v.base + int64(v.from+at)
		s.yield(Hit{Start: start, End: start + int64(len(s.folded[pattern])), Pattern: int32(pattern)})
	}
}

// considerFolded takes an occurrence that must be checked against its surroundings.
func (s *literalScan) considerFolded(pattern, at int) {
	v := &s.worker.view
	from, to := v.from+at, v.from+at+len(s.folded[pattern])
	if from >= v.to {
		return
	}
	// Mapping back to the original is the slow part, and a count can mostly do without it.
	if s.worker.CountOnly && !s.WholeLines && v.regularAround(from, to) {
		if v.folded.MayEndAt(to) && (!s.WholeWords || fold.IsWholeWord(v.text, from, to)) {
			s.yield(Hit{Pattern: int32(pattern)})
		}
	} else if h, ok := v.hit(from, to); ok && !v.repeats(h, from, s.folded[pattern]) {
		h.Pattern = int32(pattern)
		s.yield(h)
	}
}

// A wordSet is a matcher.Set that can pass over the occurrences which are plainly inside words.
type wordSet interface {
	EachOutside(text []byte, inner []uint64, yield func(pattern, start int))
}

func (l *literal) Name() string { return l.matcherName(l.set) }
