// Package output prints results. Each form is a [Printer], and any of them can stand in
// for another.
package output

import (
	"io"
	"slices"

	"github.com/concord-search/concord/index"
)

// A Count is the number of matches of a pattern, in one Document if that is set.
type Count struct {
	Pattern  int
	Document *index.Document
	Count    int64
	Words    int64 // in Document
}

// A Comparison is how one matcher did.
type Comparison struct {
	Matcher string
	Count   int64
	Seconds float64
	Speed   float64 // against the naive matcher
}

// A Printer writes results. After an error it writes nothing more.
type Printer interface {
	Match(m *index.Match) error
	Passage(pattern int, p *index.Passage) error
	Count(c Count) error
	File(d *index.Document) error
	Suggestion(pattern int, s index.Suggestion) error
	Word(list index.List, pattern int, w *index.Word) error // only collocates have a pattern
	Step(word string) error                                 // of a ladder
	Comparison(c Comparison) error

	// Drain writes the results so far. More may follow.
	Drain() error
	// Flush writes what is held back. It must follow the last result.
	Flush() error
}

// Options say what results are of, and where they go.
type Options struct {
	Patterns []string
	Batch    bool // plain lines say which pattern they are for
	Distance bool // matches have one
	Paths    Paths

	OnlyMatch     bool // print a match without the rest of its line
	WholeLines    bool // the matches are lines that have none, so they are printed plainly and in full
	NoPath        bool
	Null          bool // a NUL follows each path
	Grouped       bool // a path heads its matches
	Terminal      bool // escape what a terminal would obey
	Color         bool
	Before, After int // lines of context
	Width         int // of the terminal, or 0
}

// A buffer holds output until there is enough to write. Results are appended to it, which is
// several times quicker than formatting them into a bufio.Writer.
type buffer struct {
	Options
	out   io.Writer
	bytes []byte
	err   error
}

// endLine ends a result.
func (b *buffer) endLine() error { return b.endWith('\n') }

func (b *buffer) endWith(last byte) error {
	const size = 32 << 10
	b.bytes = append(b.bytes, last)
	if len(b.bytes) >= size || b.Terminal {
		return b.Flush()
	} else if len(b.bytes) > size/32 {
		b.bytes = slices.Grow(b.bytes, size-len(b.bytes)) // in one step, not in twenty
	}
	return b.err
}

func (b *buffer) Flush() error { return b.Drain() }

func (b *buffer) Drain() error {
	if b.err == nil && len(b.bytes) > 0 {
		_, b.err = b.out.Write(b.bytes)
	}
	b.bytes = b.bytes[:0]
	return b.err
}
