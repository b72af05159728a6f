// Package scan finds matches in a range of a segment's text.
//
// A match belongs to the range in which it starts; a match of a regular expression,
// to the range in which its line starts. A Plan reads as far either side as it must,
// so any way of cutting the text into ranges gives the same matches.
package scan

import (
	"cmp"
	"context"
	"slices"

	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/sieve"
	"github.com/concord-search/concord/matcher"
	"github.com/concord-search/concord/store"
)

// A Hit is a match, by its offsets in the segment's text.
type Hit struct {
	Start, End        int64
	Pattern, Distance int32
}

// Sort puts hits in the order in which they are reported.
func Sort(hits []Hit) {
	slices.SortFunc(hits, func(a, b Hit) int {
		if a.Start != b.Start {
			return cmp.Compare(a.Start, b.Start)
		}
		return cmp.Or(cmp.Compare(a.Pattern, b.Pattern), cmp.Compare(a.End, b.End))
	})
}

// Options are what every kind of Plan takes.
type Options struct {
	Mode       fold.Mode
	WholeWords bool
	Matcher    matcher.Algorithm
}

// A Plan is a compiled search. It is safe for concurrent use.
type Plan interface {
	// Candidates returns the blocks to which a match may belong.
	Candidates(s sieve.Sieve) (sieve.Blocks, error)

	// Scan yields, in any order, the hits that belong to own.
	Scan(w *Worker, own segment.Span, yield func(Hit)) error
}

// A Worker is the place and the buffers of one goroutine.
type Worker struct {
	Context context.Context // of the search; one range can take long under many expressions
	Segment *segment.Segment
	Bounds  segment.Span // of the document, or documents, that matches must lie in
	Reader  store.Reader

	// CountOnly allows a literal search to leave out where its hits are.
	CountOnly bool

	view     view
	literal  literalScan
	starts   []int
	runes    []rune
	offsets  []int
	suffixes suffixCache
}

// read returns the part of from up to to that is within bounds, and where it starts.
func (w *Worker) read(from, to int64) (text []byte, base int64, err error) {
	span := w.Bounds.Clamp(from, to)
	text, err = w.Reader.Read(w.Segment.Text, span.From, span.To)
	return text, span.From, err
}

// admitAny returns the blocks in which one of the probes' patterns may start.
func admitAny(s sieve.Sieve, probes []sieve.Probe) (sieve.Blocks, error) {
	return union(s, len(probes), func(i int) (sieve.Blocks, error) { return s.Admit(probes[i]) })
}

// union gives up, and admits everything, once most of the text would be read anyway.
func union(s sieve.Sieve, n int, admit func(i int) (sieve.Blocks, error)) (sieve.Blocks, error) {
	if n == 1 {
		return admit(0)
	}
	all := s.None()
	for i := range n {
		if all.Bytes() > s.TextSize*2/3 {
			return s.All(), nil
		}
		blocks, err := admit(i)
		if err != nil {
			return nil, err
		}
		all.Or(blocks)
	}
	return all, nil
}

// Together is the Plan of several plans of one pattern each, numbered in order.
type Together []Plan

// Candidates implements Plan.
func (t Together) Candidates(s sieve.Sieve) (sieve.Blocks, error) {
	return union(s, len(t), func(i int) (sieve.Blocks, error) { return t[i].Candidates(s) })
}

// Scan implements Plan.
func (t Together) Scan(w *Worker, own segment.Span, yield func(Hit)) error {
	var pattern int32
	numbered := func(h Hit) {
		h.Pattern = pattern
		yield(h)
	}
	for ; int(pattern) < len(t); pattern++ {
		if err := cmp.Or(w.Context.Err(), t[pattern].Scan(w, own, numbered)); err != nil {
			return err
		}
	}
	return nil
}
