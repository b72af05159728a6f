package api

import (
	"context"
	"iter"

	"github.com/concord-search/concord/fuzzy"
)

// A Corpus is some documents in which patterns can be found. Package index has two: Index, whose
// methods say more, and Files. In every sequence, an error is the last thing yielded.
type Corpus interface {
	// Search yields the matches of q, by default in the order of path, position and pattern.
	Search(ctx context.Context, q Query) iter.Seq2[Match, error]
	// Count returns the number of matches of each pattern.
	Count(ctx context.Context, q Query) ([]int64, error)
	// CountByDocument yields the counts that are not 0, in the order of path and pattern.
	CountByDocument(ctx context.Context, q Query) iter.Seq2[DocumentCount, error]
	// Unmatched yields the documents that q admits and finds nothing in, in the order of their paths.
	Unmatched(ctx context.Context, q Query) iter.Seq2[*Document, error]
	// Dictionary returns the words of the documents, from which suggestions are made.
	Dictionary(ctx context.Context) (*fuzzy.Dictionary, error)
}

// A Searcher is a Corpus that has been indexed, and is safe for concurrent use. The commands and
// the server need no more than this, so they work as well over something that stands for several
// indexes, or for one far away.
//
// A Searcher of your own makes its documents readable with [Document.WithText]. Package index has an example.
type Searcher interface {
	Corpus
	// Rank returns the passages that fit q best.
	Rank(ctx context.Context, q RankQuery) (Ranking, error)
	// Words yields the rows of a word list, best first.
	Words(ctx context.Context, q WordQuery) iter.Seq2[Word, error]
	// Documents yields every document, in the order of their paths.
	Documents() iter.Seq2[*Document, error]
	// Document returns the document with that Path, or an error that is [io/fs.ErrNotExist].
	Document(path string) (*Document, error)
	// Info describes the index.
	Info() Info
}
