// Package scan finds the matches in one range of a text.
//
// A match belongs to the range in which it starts. A [Plan] reads as far either side of a range
// as it must, so any way of cutting a text into ranges gives the same matches.
//
// The package knows nothing of indexes. It reads through [Text], which a segment
// implements, and so does a file or a pipe.
package scan

import (
	"context"
	"fmt"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/matcher"
)

// Text is something to search. A Worker is its only user while it scans.
type Text interface {
	// Read returns the bytes in the range [from, to), which is always within [Worker.Bounds]. It returns fewer
	// if the text turns out to end sooner, as a pipe may. The caller does not change them, and needs them only
	// until its next Read.
	Read(from, to int64) ([]byte, error)
}

// A Hit is a match as a Plan finds it: by its offsets in the text, with no line or document.
type Hit struct {
	Start, End        int64
	Pattern, Distance int32
}

// Options are what every kind of Plan takes.
type Options struct {
	Mode       fold.Mode
	WholeWords bool
	WholeLines bool
	Matcher    matcher.Algorithm

	// SmartCase, in mode Case, matches the patterns that have a capital letter exactly.
	SmartCase bool

	// These are for regular expressions.
	ASCII     bool // \w, \s and \b know only ASCII.
	Multiline bool // A match may hold line ends, and is at most MaxMultilineMatch bytes.
	KeepEmpty bool // Empty matches are hits too.
}

// matcherName returns the algorithm that a set runs, which for matcher.Auto only the set knows.
func (o Options) matcherName(set matcher.Set) string {
	if o.Matcher != matcher.Auto {
		return string(o.Matcher)
	}
	if named, ok := set.(fmt.Stringer); ok {
		return named.String()
	}
	return string(matcher.SIMD)
}

// A Plan is a compiled search. It is safe for concurrent use.
type Plan interface {
	// Candidates returns the blocks to which a match may belong. A text that has no
	// sieve is simply scanned whole.
	Candidates(s sieve.Sieve) (sieve.Blocks, error)
	// Scan yields, in any order, the hits that belong to the range own.
	Scan(w *Worker, own position.Span, yield func(Hit)) error
	// Name says which algorithms Scan runs, as in "simd+regexp".
	Name() string
}

// A Worker holds the text that one goroutine is scanning, and that goroutine's buffers.
type Worker struct {
	Context context.Context // One range can take long, so some plans check the context midway.
	Text    Text
	Bounds  position.Span // Matches must lie within this span of one or more documents.

	// CountOnly allows a literal search to yield hits without their offsets.
	CountOnly bool

	texts       int // This counts the calls of Forget.
	view        view
	literal     literalScan
	regexp      *regexpScan
	approximate approximateScan
	hitStarts   []uint64 // This has a bit for each byte of a range.
	line        knownLine
}

// Read returns the part of the range [from, to) that is within Bounds, and the offset at which that part starts.
func (w *Worker) Read(from, to int64) (text []byte, base int64, err error) {
	span := w.Bounds.Clamp(from, to)
	text, err = w.Text.Read(span.From, span.To)
	if err == nil && int64(len(text)) < span.Size() {
		w.Bounds.To = span.From + int64(len(text))
	}
	return text, span.From, err
}

// Forget must be called when the same offsets of Text come to hold other bytes.
func (w *Worker) Forget() { w.texts++ }

// admitAny returns the blocks in which one of the probes' patterns may start.
func admitAny(s sieve.Sieve, probes []sieve.Probe) (sieve.Blocks, error) {
	return union(s, len(probes), func(i int) (sieve.Blocks, error) { return s.Admit(probes[i]) })
}

// union joins n sets of blocks. Once most of the text would be read anyway it admits
// everything, to save asking the sieve about the rest.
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
