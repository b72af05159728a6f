package api

import (
	"context"
	"iter"

	"github.com/concord-search/concord/fuzzy"
)

// A Corpus is some documents in which patterns can be found. An Index of package index is one, and so is a
// Files. The methods are those of Index, and are described there.
type Corpus interface {
	Search(ctx context.Context, q Query) iter.Seq2[Match, error]
	Count(ctx context.Context, q Query) ([]int64, error)
	CountByDocument(ctx context.Context, q Query) iter.Seq2[DocumentCount, error]
	Unmatched(ctx context.Context, q Query) iter.Seq2[*Document, error]
	Dictionary(ctx context.Context) (*fuzzy.Dictionary, error)
}

// A Searcher is a Corpus that has been indexed, and is safe for concurrent use. The commands and
// the server need no more than this, so they work as well over something that stands for several
// indexes, or for one far away.
//
// A Searcher of your own makes its documents readable with [Document.WithText].
type Searcher interface {
	Corpus
	Rank(ctx context.Context, q RankQuery) (Ranking, error)
	Words(ctx context.Context, q WordQuery) iter.Seq2[Word, error]
	Documents() iter.Seq2[*Document, error]
	Document(path string) (*Document, error)
	Info() Info
}
