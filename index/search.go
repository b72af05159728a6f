package index

import (
	"context"
	"iter"

	"github.com/concord-search/concord/internal/search"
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
	return sequence(ctx, ix, func(emit func(Match) error) error {
		var d *Document
		return search.Matches(ctx, ix.catalog, q.internal(), func(m *search.Match) error {
			d = newDocument(m.Document, d)
			return emit(Match{
				Pattern: m.Pattern, Document: d, Start: m.Start, End: m.End, Line: m.Line, Column: m.Column,
				Before: m.Before, Text: m.Text, After: m.After, CutBefore: m.CutBefore, CutAfter: m.CutAfter,
				Distance: m.Distance, Page: m.Page, Section: m.Section,
			})
		})
	})
}

// Count returns the number of matches that [Index.Search] would yield for each pattern.
// It is much quicker than counting those.
func (ix *Index) Count(ctx context.Context, q Query) ([]int64, error) {
	if err := ix.beginSearch(1); err != nil {
		return nil, err
	}
	counts, err := search.Count(ctx, ix.catalog, q.internal())
	return counts, publicError(err)
}

// A DocumentCount is the number of matches of one pattern in one document.
type DocumentCount struct {
	Pattern  int
	Document *Document
	Count    int64
}

// CountByDocument yields the counts that are not 0, in the order of path and then
// pattern. An error is the last thing yielded.
func (ix *Index) CountByDocument(ctx context.Context, q Query) iter.Seq2[DocumentCount, error] {
	return sequence(ctx, ix, func(emit func(DocumentCount) error) error {
		var d *Document
		return search.CountByDocument(ctx, ix.catalog, q.internal(), func(document *search.Document, pattern int, count int64) error {
			d = newDocument(document, d)
			return emit(DocumentCount{pattern, d, count})
		})
	})
}

// sequence turns a search that emits results into one that a loop can range over.
func sequence[T any](ctx context.Context, ix *Index, run func(emit func(T) error) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		err, stopped := ix.beginSearch(1), false
		if err == nil {
			err = run(func(result T) error {
				stopped = !yield(result, nil)
				if stopped {
					return context.Canceled
				}
				return ctx.Err()
			})
		}
		if err != nil && !stopped {
			var none T
			yield(none, publicError(err))
		}
	}
}
