package search

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/glob"
	"github.com/concord-search/concord/internal/scan"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/ucd"
	"github.com/concord-search/concord/matcher"
)

// The limits of a query.
const (
	MaxPatternSize = 64 << 10
	MaxPatterns    = 1_000_000
	MaxBatchSize   = 256 << 20
	MaxEdits       = 8
	MaxConditions  = 64
)

// This fails to compile if a pattern could be longer than suffix arrays are sorted for.
const _ uint = segment.LongestPattern - MaxPatternSize

// A Kind says how a pattern is read.
type Kind int

// The kinds of pattern, which package index describes.
const (
	Literal Kind = iota
	Regexp
	Approximate
	Hamming
)

// A Query is that of package index, which describes the fields, with its defaults filled in.
type Query struct {
	Patterns []string
	Kind     Kind
	Edits    int
	scan.Options

	Near     []string
	Within   int64
	And, Not []string

	Globs    glob.List
	Document *Document

	Invert bool

	Offset, Limit int64
	PerDocument   int64
	OffsetsOnly   bool

	Workers int
	NoSieve bool
	Stats   *Stats
}

// Stats is the work that a search did. Package index has a type with the same fields.
type Stats struct {
	Matcher            string
	ChunksRead, Chunks int64
	BytesRead, Bytes   int64
	Elapsed            time.Duration
}

// A QueryError is a query that cannot be run. Package index has a type with the same fields.
type QueryError struct {
	Pattern int // the place in Query.Patterns of the one at fault, or -1
	Err     error
}

func (e *QueryError) Error() string { return e.Err.Error() }
func (e *QueryError) Unwrap() error { return e.Err }

func refuse(format string, args ...any) error { return &QueryError{-1, fmt.Errorf(format, args...)} }

func (q *Query) isApproximate() bool { return q.Kind == Approximate || q.Kind == Hamming }

// Validate returns the [*QueryError] that a search would, as far as that can be told without
// an index and without compiling expressions.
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
	case len(q.Near)+len(q.And)+len(q.Not) > MaxConditions:
		return refuse("near, and and not are limited to %d texts together", MaxConditions)
	case q.Kind < Literal || q.Kind > Hamming:
		return refuse("unknown kind of pattern %d", q.Kind)
	case q.Kind != Regexp && (q.Multiline || q.ASCII):
		return refuse("multiline and no-unicode need a regular expression")
	case q.Kind == Regexp && q.Mode == fold.Letters:
		return refuse("a regular expression cannot be matched by its letters alone")
	case q.Edits != 0 && !q.isApproximate():
		return refuse("edits need an approximate search")
	case min(q.Within, q.Offset, q.Limit, q.PerDocument, int64(q.Workers)) < 0:
		return refuse("within, offset, limit and workers cannot be negative")
	}
	err := cmp.Or(q.Matcher.Validate(), q.Globs.Validate())
	for _, text := range slices.Concat(q.Near, q.And, q.Not) {
		err = cmp.Or(err, q.validatePattern(text))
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
	case q.Mode == fold.Letters && !strings.ContainsFunc(fold.Letters.String(pattern), func(r rune) bool { return !ucd.IsMark(r) }):
		return errors.New("the pattern has no letter or digit, and only those are compared")
	case q.isApproximate() || q.Kind == Literal && q.Mode == fold.Loose && pattern[0] >= utf8.RuneSelf:
		length := utf8.RuneCountInString(q.Mode.String(pattern))
		if length == 0 {
			return errors.New("the pattern is empty once accents and invisible characters are dropped")
		} else if length <= q.Edits {
			return fmt.Errorf("the edits (%d) must be fewer than the pattern's length (%d)", q.Edits, length)
		}
	}
	return nil
}

// Answers returns how many patterns can have matches. Lines without any belong to the first.
func (q *Query) Answers() int {
	if q.Invert {
		return min(len(q.Patterns), 1)
	}
	return len(q.Patterns)
}
