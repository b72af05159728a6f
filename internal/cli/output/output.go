// Package output prints results. Each form is a [Printer], and any of them can stand in
// for another.
package output

import (
	"io"
	"slices"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/base/pages"
)

// A Count is the number of matches of a pattern, in Document if that is set, and otherwise in all documents.
type Count struct {
	Pattern  int
	Document *index.Document
	Count    int64
	Words    int64 // The number of words in Document.
}

// A Comparison is the timing of one matcher.
type Comparison struct {
	Matcher string
	Count   int64
	Seconds float64
	Speed   float64 // How many times faster this matcher is than the naive one.
}

// A Printer writes results. After an error it writes nothing more.
type Printer interface {
	Match(m *index.Match) error
	Passage(pattern int, p *index.Passage) error
	Count(c Count) error
	File(d *index.Document) error
	Suggestion(pattern int, s index.Suggestion) error
	Word(list index.List, pattern int, w *index.Word) error // Only collocates have a pattern.
	Step(word string) error                                 // Step prints one word of a ladder.
	Comparison(c Comparison) error

	// Drain writes the results so far. More may follow.
	Drain() error
	// Flush writes what is held back. It must follow the last result.
	Flush() error
}

// Options describe the query that gave the results, and how to lay them out.
type Options struct {
	Patterns []string
	Batch    bool // Each plain line names its pattern.
	Distance bool // Each match has an edit distance to print.
	Paths    Paths

	OnlyMatch     bool // A match is printed without the rest of its line.
	Lines         bool // The results are lines, which are printed in full and unmarked.
	NoPath        bool
	NoLine        bool
	NoColumn      bool
	Vimgrep       bool // A column counts bytes, and no pattern comes before a place.
	Null          bool // A NUL follows each path.
	Grouped       bool // A path is printed once, above its matches.
	Terminal      bool // Control characters are escaped.
	Color         bool
	Before, After int // The number of lines of context on each side.
	Width         int // The width of the terminal, or 0 if it is unknown.
}

// A buffer holds output until there is enough to write. Results are appended to it, which is
// several times quicker than formatting them into a bufio.Writer.
type buffer struct {
	Options
	out     io.Writer
	bytes   []byte
	written int64
	err     error
}

// endLine ends a result.
func (b *buffer) endLine() error { return b.endWith('\n') }

// The first results are written soon. Once there have been many, larger writes and a wider pipe wake the reader less often.
const (
	firstWriteSize, laterWriteSize = 32 << 10, 256 << 10
	muchOutput                     = 1 << 20
)

func (b *buffer) endWith(last byte) error {
	size := firstWriteSize
	if b.written >= muchOutput {
		size = laterWriteSize
	}
	b.bytes = append(b.bytes, last)
	if len(b.bytes) >= size || b.Terminal {
		return b.Flush()
	} else if len(b.bytes) > size/32 && cap(b.bytes) < size {
		b.bytes = slices.Grow(b.bytes, size-len(b.bytes)) // Growing once spares append some twenty copies.
	}
	return b.err
}

func (b *buffer) Flush() error { return b.Drain() }

func (b *buffer) Drain() error {
	if b.err == nil && len(b.bytes) > 0 {
		_, b.err = b.out.Write(b.bytes)
	}
	wasLittle := b.written < muchOutput
	if b.written += int64(len(b.bytes)); wasLittle && b.written >= muchOutput {
		pages.WidenPipe(b.out)
	}
	b.bytes = b.bytes[:0]
	return b.err
}
