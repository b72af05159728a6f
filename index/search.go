package index

import (
	"context"
	"iter"

	"github.com/concord-search/concord/index/api"
)

// Search yields the matches of q in the order of path, position and pattern. It works
// only a little ahead of the loop, and stops with it. An error is the last thing yielded.
func (ix *Index) Search(ctx context.Context, q Query) iter.Seq2[Match, error] {
	return ix.engine.Search(ctx, q)
}

// Count returns the number of matches that [Index.Search] would yield for each pattern.
// It is much quicker than counting what Search yields.
func (ix *Index) Count(ctx context.Context, q Query) ([]int64, error) { return ix.engine.Count(ctx, q) }

// CountByDocument yields the counts that are not 0, in the order of path and then
// pattern. An error is the last thing yielded.
func (ix *Index) CountByDocument(ctx context.Context, q Query) iter.Seq2[DocumentCount, error] {
	return ix.engine.CountByDocument(ctx, q)
}

// Unmatched yields the documents that q admits and finds nothing in, in the order of their paths.
// It disregards the offset and the limit. An error is the last thing yielded.
func (ix *Index) Unmatched(ctx context.Context, q Query) iter.Seq2[*Document, error] {
	return ix.engine.Unmatched(ctx, q)
}

// Rank returns the passages that answer q best.
func (ix *Index) Rank(ctx context.Context, q RankQuery) (Ranking, error) {
	return ix.engine.Rank(ctx, q)
}

// Words yields the rows of a list, best first, with ties in the order of their folded texts. It takes
// a few hundred MiB at most, even where it must read all the text. An error is the last thing yielded.
func (ix *Index) Words(ctx context.Context, q WordQuery) iter.Seq2[Word, error] {
	return ix.engine.Words(ctx, q)
}

// ParseOrder returns the order called "left", "right" or "match".
func ParseOrder(name string) (Order, error) { return api.ParseOrder(name) }
