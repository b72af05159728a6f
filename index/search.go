package index

import (
	"context"
	"iter"
	"sync"

	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/store"
)

// A Match is one occurrence of a pattern.
type Match struct {
	Pattern  int // its position in Query.Patterns
	Document *Document

	// Start and End are byte offsets from 0, End excluded. In a UTF-8 file they are offsets
	// in the file, byte order mark included; otherwise in the text as UTF-8.
	Start, End int64

	// Line and Column count from 1, the column in characters.
	Line, Column int64

	// Text is what matched. Before and After are the rest of its first and last
	// line, which CutBefore and CutAfter say was too long to give whole.
	Before, Text, After string
	CutBefore, CutAfter bool

	Distance int    // the edits, in an approximate search
	Page     int    // from 1, in a document that has pages
	Section  string // the title, in a document that has sections
}

// Search yields the matches of q in the order of path, position and pattern. It works
// only a little ahead of the loop, and stops with it. An error is the last thing yielded.
func (ix *Index) Search(ctx context.Context, q Query) iter.Seq2[Match, error] {
	return stream(ctx, ix, q, func(s *search, emit func(Match) error) error {
		if !s.needsOrder() {
			return parallel(ctx, s, true, func(w *worker, r run, add func(Match) error) error {
				return w.describe(r, &w.Reader, s.OffsetsOnly, add)
			}, emit)
		}
		var d describer
		return s.inOrder(ctx, func(r run) error { return d.describe(r, new(store.Reader), s.OffsetsOnly, emit) })
	})
}

// stream turns a search that emits results into a sequence.
func stream[T any](ctx context.Context, ix *Index, q Query, run func(s *search, emit func(T) error) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		s, err := ix.prepare(ctx, q)
		stopped := false
		if err == nil {
			defer s.report()
			s.divide(s.extents, shortTask)
			err = run(s, func(result T) error {
				if stopped = !yield(result, nil); stopped {
					return context.Canceled
				}
				return ctx.Err()
			})
		}
		if err != nil && !stopped {
			var none T
			yield(none, err)
		}
	}
}

// parallel has the workers turn runs into results, and emits those in order.
func parallel[T any](ctx context.Context, s *search, sorted bool, convert func(w *worker, r run, add func(T) error) error, emit func(T) error) error {
	spare := sync.Pool{New: func() any { return new(make([]T, 0, hitsAtOnce)) }}
	return fanout.Ordered(ctx, len(s.workers), len(s.tasks), func(worker, task int, send func(*[]T) error) error {
		w := &s.workers[worker]
		results, _ := spare.Get().(*[]T)
		add := func(result T) (err error) {
			if *results = append(*results, result); len(*results) == hitsAtOnce {
				err = send(results)
				results, _ = spare.Get().(*[]T)
			}
			return err
		}
		if err := s.eachRun(ctx, w, task, sorted, func(r run) error { return convert(w, r, add) }); err != nil {
			return err
		}
		return send(results)
	}, func(results *[]T) error {
		for _, result := range *results {
			if err := emit(result); err != nil {
				return err
			}
		}
		*results = (*results)[:0]
		spare.Put(results)
		return nil
	})
}
