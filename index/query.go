package index

import (
	"cmp"
	"errors"
	"fmt"
	"time"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/glob"
	"github.com/concord-search/concord/internal/scan"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/matcher"
)

// The limits of a [Query].
const (
	MaxPatternSize = 64 << 10 // bytes
	MaxPatterns    = 1_000_000
	MaxBatchSize   = 256 << 20 // bytes in all the patterns
	MaxEdits       = 8
)

// This fails to compile if a pattern could be longer than suffix arrays are sorted for.
const _ uint = segment.LongestPattern - MaxPatternSize

// A Kind says how a pattern is read.
type Kind int

// The kinds of pattern.
const (
	// Literal matches the same text.
	Literal Kind = iota

	// Regexp matches an RE2 expression within one line, leftmost and not overlapping.
	// Empty matches are not reported.
	Regexp

	// Approximate matches within [Query.Edits] insertions, deletions and substitutions of
	// characters. Of overlapping candidates the closest is reported, then the
	// leftmost, then the longest.
	Approximate

	// Hamming matches within [Query.Edits] substitutions, at every position.
	Hamming
)

// A Query says what to find. Each pattern gets exactly the answer that it would get alone.
type Query struct {
	Patterns []string
	Kind     Kind
	Edits    int

	IgnoreCase bool // under Unicode simple case folding
	Loose      bool // ignore case, accents, forms of quotes and dashes, and how text is spaced or wrapped
	WholeWords bool // no letter, digit or combining mark may touch a match

	// Near, unless empty, keeps the matches that have a separate match of it at most
	// Within bytes before or after them.
	Near   string
	Within int64

	// Globs restrict the documents. One with no slash matches a file or folder name,
	// one with a slash the end of a path; a leading ! excludes; the last match decides.
	Globs []string

	// Document, unless nil, is the only one to search. It comes from the same Index.
	Document *Document

	// Offset passes over the first matches of each pattern, and Limit, unless 0, stops
	// after that many more.
	Offset, Limit int64

	// OffsetsOnly spares [Index.Search] the lines, columns and text of matches.
	OffsetsOnly bool

	// The rest change how the answer is found, and never what it is.

	Matcher matcher.Algorithm // "" is matcher.Auto
	Workers int               // 0 is one for each core
	NoSieve bool              // read all of the text
	Stats   *Stats            // unless nil, set when the search ends
}

// Stats is the work that a search did.
type Stats struct {
	Matcher            string // the algorithm that ran
	ChunksRead, Chunks int64  // of those that hold live documents
	BytesRead, Bytes   int64
	Elapsed            time.Duration
}

// A QueryError is a query that cannot be run, as opposed to an index that cannot be read.
type QueryError struct {
	Pattern int // the position in Query.Patterns of the one at fault, or -1
	Err     error
}

func (e *QueryError) Error() string { return e.Err.Error() }
func (e *QueryError) Unwrap() error { return e.Err }

func refuse(format string, args ...any) error { return &QueryError{-1, fmt.Errorf(format, args...)} }

func (q *Query) mode() fold.Mode {
	switch {
	case q.Loose:
		return fold.Loose
	case q.IgnoreCase:
		return fold.Case
	}
	return fold.Exact
}

func (q *Query) isApproximate() bool { return q.Kind == Approximate || q.Kind == Hamming }

func (q *Query) algorithm() matcher.Algorithm { return cmp.Or(q.Matcher, matcher.Auto) }

// Validate returns the [*QueryError] that a search would, as far as that can be told
// without an index and without compiling expressions.
func (q *Query) Validate() error {
	size := 0
	for i, pattern := range q.Patterns {
		if err := q.validatePattern(pattern); err != nil {
			return &QueryError{i, err}
		}
		size += len(pattern)
	}
	switch {
	case len(q.Patterns) > MaxPatterns:
		return refuse("a batch is limited to 1,000,000 patterns")
	case size > MaxBatchSize:
		return refuse("a batch is limited to 256 MiB")
	case q.Kind < Literal || q.Kind > Hamming:
		return refuse("unknown kind of pattern %d", q.Kind)
	case q.Kind == Regexp && q.Loose:
		return refuse("a regular expression cannot be matched loosely")
	case q.Edits != 0 && !q.isApproximate():
		return refuse("edits need an approximate search")
	case min(q.Within, q.Offset, q.Limit, int64(q.Workers)) < 0:
		return refuse("within, offset, limit and workers cannot be negative")
	}
	err := cmp.Or(q.algorithm().Validate(), glob.List(q.Globs).Validate())
	if err == nil && q.Near != "" {
		err = q.validatePattern(q.Near)
	}
	if err != nil {
		return &QueryError{-1, err}
	}
	return nil
}

func (q *Query) validatePattern(pattern string) error {
	switch {
	case pattern == "":
		return matcher.ErrEmptyPattern
	case len(pattern) > MaxPatternSize:
		return fmt.Errorf("the pattern has %d bytes; the limit is 64 KiB", len(pattern))
	case q.isApproximate() && (q.Edits < 0 || q.Edits > MaxEdits):
		return fmt.Errorf("%d edits were asked for; the limit is 0 to %d", q.Edits, MaxEdits)
	case q.isApproximate() || q.Loose && pattern[0] >= utf8.RuneSelf:
		length := utf8.RuneCountInString(q.mode().String(pattern))
		if length == 0 {
			return errors.New("the pattern is empty once accents and invisible characters are dropped")
		} else if length <= q.Edits {
			return fmt.Errorf("the edits (%d) must be fewer than the pattern's length (%d)", q.Edits, length)
		}
	}
	return nil
}

// allPatterns ends with Near, if there is one.
func (q *Query) allPatterns() []string {
	if q.Near == "" {
		return q.Patterns
	}
	return append(q.Patterns[:len(q.Patterns):len(q.Patterns)], q.Near)
}

func (q *Query) compile() (scan.Plan, error) {
	options := scan.Options{Mode: q.mode(), WholeWords: q.WholeWords, Matcher: q.algorithm()}
	if q.Kind == Literal {
		if options.Matcher == matcher.SuffixArray && options.Mode == fold.Exact {
			return scan.NewStoredSuffixes(q.allPatterns(), q.WholeWords), nil
		}
		return scan.NewLiteral(q.allPatterns(), options)
	}
	var plans scan.Together
	for i, pattern := range q.allPatterns() {
		var plan scan.Plan
		var err error
		if q.Kind == Regexp {
			plan, err = scan.NewExpression(pattern, options)
		} else {
			plan, err = scan.NewApproximate(pattern, q.Edits, q.Kind == Hamming, options)
		}
		if err != nil {
			if i == len(q.Patterns) {
				i = -1
			}
			return nil, &QueryError{i, err}
		}
		plans = append(plans, plan)
	}
	return plans, nil
}

// filters returns new filters, for one document.
func (q *Query) filters() (filters []scan.Filter) {
	if q.Kind == Approximate {
		filters = append(filters, scan.Closest(q.Edits))
	}
	if q.Near != "" {
		filters = append(filters, scan.Near(int32(len(q.Patterns)), min(q.Within, 1<<56)))
	}
	return filters
}
