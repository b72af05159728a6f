// Package result handles the results of every kind of Searcher: it turns them into a sequence, keeps those that
// the offset and the limit ask for, and derives one kind of result from another.
package result

import (
	"context"
	"fmt"
	"iter"

	"github.com/concord-search/concord/index/api"
)

// Sequence turns a function that emits results into one that a loop can range over. An error is the last
// thing that it yields. Once the loop has ended, or ctx has, emit fails.
func Sequence[T any](ctx context.Context, run func(emit func(T) error) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		stopped := false
		err := run(func(result T) error {
			stopped = stopped || !yield(result, nil)
			if stopped {
				return context.Canceled
			}
			return ctx.Err()
		})
		if err != nil && !stopped {
			var none T
			yield(none, err)
		}
	}
}

// Failure returns a sequence that has only an error.
func Failure[T any](err error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		yield(none, err)
	}
}

// Refuse returns the error for a query that cannot be run, when no one pattern is at fault.
func Refuse(format string, args ...any) error {
	return &api.QueryError{Pattern: -1, Err: fmt.Errorf(format, args...)}
}

// Unmatched yields those of the admitted documents in which a query finds nothing.
func Unmatched(ctx context.Context, c api.Corpus, q api.Query, admitted iter.Seq2[*api.Document, error]) iter.Seq2[*api.Document, error] {
	return func(yield func(*api.Document, error) bool) {
		q.Offset, q.Limit = 0, 0
		matched := map[string]bool{}
		for count, err := range c.CountByDocument(ctx, q) {
			if err != nil {
				yield(nil, err)
				return
			}
			matched[count.Document.Path] = true
		}
		for d, err := range admitted {
			if (err != nil || !matched[d.Path]) && !yield(d, err) {
				return
			}
		}
	}
}
