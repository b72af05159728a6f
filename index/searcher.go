package index

import (
	"context"
	"iter"

	"github.com/concord-search/concord/fuzzy"
)

// A Searcher answers queries over some documents. An [*Index] is one. The commands, the
// server and the suggestions of this package need no more than this, so they work as well
// over something that stands for several indexes, or for one far away.
//
// The methods are those of Index, and are described there. A Searcher is safe for
// concurrent use.
type Searcher interface {
	Search(ctx context.Context, q Query) iter.Seq2[Match, error]
	Count(ctx context.Context, q Query) ([]int64, error)
	CountByDocument(ctx context.Context, q Query) iter.Seq2[DocumentCount, error]

	Rank(ctx context.Context, q RankQuery) (Ranking, error)
	Dictionary(ctx context.Context) (*fuzzy.Dictionary, error)

	Documents() iter.Seq2[*Document, error]
	Document(path string) (*Document, error)
	Info() Info
}
