package index

import (
	"context"
	"iter"

	"github.com/concord-search/concord/internal/concordance"
	"github.com/concord-search/concord/internal/fanout"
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
	return checkingWithin(ctx, ix, q, sequence(ctx, ix.beginOneSearch, func(emit func(Match) error) error {
		return inOrder(q, emit, func(q search.Query, emit func(*search.Match) error) error {
			return search.Matches(ctx, ix.catalog, q, emit)
		})
	}))
}

// inOrder passes on the matches that find gives, in the order of q.
func inOrder(q Query, emit func(Match) error, find func(search.Query, func(*search.Match) error) error) error {
	switch q.Order {
	case ByPosition:
		return find(q.internal(), publicMatches(emit))
	case ByLeft, ByRight, ByMatch:
		return concordance.Sort(q.internal(), concordance.Order(q.Order), find, publicMatches(emit))
	}
	return refuse("unknown order %d", q.Order)
}

func (ix *Index) beginOneSearch() error { return ix.beginSearch(1) }

func publicMatches(emit func(Match) error) func(*search.Match) error {
	var d *Document
	return func(m *search.Match) error {
		d = newDocument(m.Document, d)
		return emit(Match{
			Pattern: m.Pattern, Document: d, Start: m.Start, End: m.End, Line: m.Line, Column: m.Column,
			Before: m.Before, Text: m.Text, After: m.After, CutBefore: m.CutBefore, CutAfter: m.CutAfter,
			Distance: m.Distance, Page: m.Page, Section: m.Section,
		})
	}
}

// Count returns the number of matches that [Index.Search] would yield for each pattern.
// It is much quicker than counting those.
func (ix *Index) Count(ctx context.Context, q Query) ([]int64, error) {
	if err := ix.beginOneSearch(); err != nil {
		return nil, err
	}
	counts, err := search.Count(ctx, ix.catalog, q.internal())
	if err == nil && allZero(counts) {
		err = blameWithin(ctx, ix, q)
	}
	return counts, publicError(err)
}

// A DocumentCount is the number of matches of one pattern in one document.
type DocumentCount struct {
	Pattern  int
	Document *Document
	Count    int64
	Words    int64 // in the document, as a [WordQuery] has them; 0 unless [Query.CountWords] is set
}

// CountByDocument yields the counts that are not 0, in the order of path and then
// pattern. An error is the last thing yielded.
func (ix *Index) CountByDocument(ctx context.Context, q Query) iter.Seq2[DocumentCount, error] {
	return checkingWithin(ctx, ix, q, sequence(ctx, ix.beginOneSearch, func(emit func(DocumentCount) error) error {
		if !q.CountWords {
			return search.CountByDocument(ctx, ix.catalog, q.internal(), publicCounts(emit))
		}
		emit, flush := withWords(ctx, fanout.Workers(q.Workers), emit)
		if err := search.CountByDocument(ctx, ix.catalog, q.internal(), publicCounts(emit)); err != nil {
			return err
		}
		return flush()
	}))
}

func publicCounts(emit func(DocumentCount) error) func(*search.Document, int, int64) error {
	var d *Document
	return func(document *search.Document, pattern int, count int64) error {
		d = newDocument(document, d)
		return emit(DocumentCount{Pattern: pattern, Document: d, Count: count})
	}
}

// Unmatched yields the documents that q admits and finds nothing in, in the order of their paths.
// It disregards the offset and the limit. An error is the last thing yielded.
func (ix *Index) Unmatched(ctx context.Context, q Query) iter.Seq2[*Document, error] {
	return unmatched(ctx, ix, q, sequence(ctx, ix.checkOpen, func(emit func(*Document) error) error {
		return search.Documents(ctx, ix.catalog, q.internal(), func(d *search.Document) error { return emit(newDocument(d, nil)) })
	}))
}

func unmatched(ctx context.Context, c Corpus, q Query, admitted iter.Seq2[*Document, error]) iter.Seq2[*Document, error] {
	return func(yield func(*Document, error) bool) {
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

// sequence turns a search that emits results into one that a loop can range over.
func sequence[T any](ctx context.Context, begin func() error, run func(emit func(T) error) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		err, stopped := begin(), false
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
