package api

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/source/glob"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/ucd"
	"github.com/concord-search/concord/matcher"
)

// maxConditions is the most texts that Near, And and Not may have together.
const maxConditions = 64

// A QueryError is a query that cannot be run, as opposed to an index that cannot be read.
type QueryError struct {
	Pattern int // The position in [Query.Patterns] of the pattern at fault, or -1.
	Err     error
}

func (e *QueryError) Error() string { return e.Err.Error() }
func (e *QueryError) Unwrap() error { return e.Err }

func refuse(format string, args ...any) error { return &QueryError{-1, fmt.Errorf(format, args...)} }

func (q *Query) mode() fold.Mode { return fold.ModeOf(q.IgnoreCase || q.SmartCase, q.Loose, q.Letters) }

func (q *Query) isApproximate() bool { return q.Kind == Approximate || q.Kind == Hamming }

// Validate returns the [*QueryError] that a search would return, as far as that can be told without
// an index and without compiling expressions.
func (q *Query) Validate() error {
	near := q.AlsoNear
	if q.Near != "" {
		near = append([]string{q.Near}, near...)
	}
	size := 0
	for i, pattern := range q.Patterns {
		if err := q.validatePattern(pattern); err != nil {
			return &QueryError{Pattern: i, Err: err}
		}
		size += len(pattern)
	}
	switch {
	case len(q.Patterns) > MaxPatterns:
		return refuse("a batch is limited to 1,000,000 patterns")
	case size > MaxBatchSize:
		return refuse("a batch is limited to 256 MiB")
	case len(near)+len(q.And)+len(q.Not) > maxConditions:
		return refuse("near, and and not are limited to %d texts together", maxConditions)
	case q.Kind < Literal || q.Kind > Hamming:
		return refuse("unknown kind of pattern %d", q.Kind)
	case q.Kind != Regexp && (q.Multiline || q.NoUnicode):
		return refuse("multiline and no-unicode need a regular expression")
	case q.Kind == Regexp && q.mode() == fold.Letters:
		return refuse("a regular expression cannot be matched by its letters alone")
	case q.WholeLines && q.Multiline && q.Loose:
		return refuse("line-regexp cannot be used with both multiline and loose, which see no line ends")
	case q.Edits != 0 && !q.isApproximate():
		return refuse("edits need an approximate search")
	case q.Within < Touching || min(q.Offset, q.Limit, q.PerDocument, int64(q.Workers)) < 0:
		return refuse("within, offset, limit and workers cannot be negative")
	}
	err := cmp.Or(cmp.Or(q.Matcher, matcher.Auto).Validate(), glob.List(q.Globs).Validate(), q.Filter.validate())
	for _, text := range slices.Concat(near, q.And, q.Not) {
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
		return errTooLong(pattern)
	case q.isApproximate() && (q.Edits < 0 || q.Edits > MaxEdits):
		return fmt.Errorf("%d edits were asked for; the limit is 0 to %d", q.Edits, MaxEdits)
	case q.mode() == fold.Letters && !strings.ContainsFunc(fold.Letters.String(pattern), func(r rune) bool { return !ucd.IsMark(r) }):
		return errors.New("the pattern has no letter or digit, and only those are compared")
	case q.isApproximate() || q.Kind == Literal && q.mode() == fold.Loose && pattern[0] >= utf8.RuneSelf:
		length := utf8.RuneCountInString(q.mode().String(pattern))
		if length == 0 {
			return errors.New("the pattern is empty once accents and invisible characters are dropped")
		} else if length <= q.Edits {
			return fmt.Errorf("the edits (%d) must be fewer than the pattern's length (%d)", q.Edits, length)
		}
	}
	return nil
}

func errTooLong(pattern string) error {
	return fmt.Errorf("the pattern has %d bytes; the limit is 64 KiB", len(pattern))
}
