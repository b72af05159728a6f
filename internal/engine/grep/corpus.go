package grep

import (
	"context"
	"io/fs"
	"iter"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/wordlist"
	"github.com/concord-search/concord/internal/source/glob"
)

var _ api.Corpus = (*Files)(nil)

// searching returns the sequence of what one search emits.
func searching[T any](ctx context.Context, f *Files, run func(emit func(T) error) error) iter.Seq2[T, error] {
	return result.Sequence(ctx, func(emit func(T) error) error {
		if f.closed.Load() {
			return fs.ErrClosed
		}
		return run(emit)
	})
}

// Search yields the matches of q.
func (f *Files) Search(ctx context.Context, q api.Query) iter.Seq2[api.Match, error] {
	find := func(q api.Query, emit func(*api.Match) error) error { return f.matches(ctx, q, emit) }
	return result.CheckingWithin(ctx, f, q, searching(ctx, f, func(emit func(api.Match) error) error {
		f.keepPipes = q.Order != api.ByPosition
		return wordlist.InOrder(q, find, emit)
	}))
}

// Count returns the number of matches of each pattern.
func (f *Files) Count(ctx context.Context, q api.Query) ([]int64, error) {
	counts := make([]int64, len(q.Patterns))
	for c, err := range f.CountByDocument(ctx, q) {
		if err != nil {
			return nil, err
		}
		counts[c.Pattern] += c.Count
	}
	return counts, nil
}

// CountByDocument yields the counts that are not 0.
func (f *Files) CountByDocument(ctx context.Context, q api.Query) iter.Seq2[api.DocumentCount, error] {
	return result.CheckingWithin(ctx, f, q, searching(ctx, f, func(emit func(api.DocumentCount) error) error {
		f.keepPipes = q.CountWords
		if q.CountWords {
			emit, _ = wordlist.WithLengths(ctx, 1, emit) // One worker holds nothing back, so there is nothing to flush.
		}
		return f.countByDocument(ctx, q, emit)
	}))
}

// Unmatched yields the documents that q admits and finds nothing in.
func (f *Files) Unmatched(ctx context.Context, q api.Query) iter.Seq2[*api.Document, error] {
	q.PerDocument = 1
	return result.Unmatched(ctx, f, q, f.Documents(ctx, q.Globs, q.Filter))
}

// Documents yields each file or member that holds text and matches globs and a filter.
func (f *Files) Documents(ctx context.Context, globs glob.List, filter api.Filter) iter.Seq2[*api.Document, error] {
	return searching(ctx, f, func(emit func(*api.Document) error) error { return f.documents(ctx, globs, filter, emit) })
}

// Dictionary returns the words of all the files. The first call reads them.
func (f *Files) Dictionary(ctx context.Context) (_ *fuzzy.Dictionary, err error) {
	if f.closed.Load() {
		return nil, fs.ErrClosed
	}
	if f.dictionary == nil {
		f.dictionary, err = f.readDictionary(ctx)
	}
	return f.dictionary, err
}
