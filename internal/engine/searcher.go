package engine

import (
	"context"
	"fmt"
	"io/fs"
	"iter"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/meaning"
	"github.com/concord-search/concord/internal/engine/rank"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/engine/wordlist"
	"github.com/concord-search/concord/internal/format/segment"
)

var _ api.Searcher = (*Index)(nil)

// searching returns the sequence of what one search emits.
func searching[T any](ctx context.Context, ix *Index, run func(emit func(T) error) error) iter.Seq2[T, error] {
	return result.Sequence(ctx, func(emit func(T) error) error {
		if err := ix.beginSearch(1); err != nil {
			return err
		}
		return run(emit)
	})
}

// Search yields the matches of q.
func (ix *Index) Search(ctx context.Context, q api.Query) iter.Seq2[api.Match, error] {
	find := func(q api.Query, emit func(*api.Match) error) error { return search.Matches(ctx, ix.catalog, q, emit) }
	return result.CheckingWithin(ctx, ix, q, searching(ctx, ix, func(emit func(api.Match) error) error {
		return wordlist.InOrder(q, find, emit)
	}))
}

// Count returns the number of matches of each pattern.
func (ix *Index) Count(ctx context.Context, q api.Query) ([]int64, error) {
	if err := ix.beginSearch(1); err != nil {
		return nil, err
	}
	counts, err := search.Count(ctx, ix.catalog, q)
	if err == nil && !slices.ContainsFunc(counts, func(count int64) bool { return count > 0 }) {
		err = result.BlameWithin(ctx, ix, q)
	}
	return counts, err
}

// CountByDocument yields the counts that are not 0.
func (ix *Index) CountByDocument(ctx context.Context, q api.Query) iter.Seq2[api.DocumentCount, error] {
	return result.CheckingWithin(ctx, ix, q, searching(ctx, ix, func(emit func(api.DocumentCount) error) error {
		if !q.CountWords {
			return search.CountByDocument(ctx, ix.catalog, q, emit)
		}
		emit, flush := wordlist.WithLengths(ctx, fanout.Workers(q.Workers), emit)
		if err := search.CountByDocument(ctx, ix.catalog, q, emit); err != nil {
			return err
		}
		return flush()
	}))
}

// Unmatched yields the documents that q admits and finds nothing in.
func (ix *Index) Unmatched(ctx context.Context, q api.Query) iter.Seq2[*api.Document, error] {
	return result.Unmatched(ctx, ix, q, ix.admitted(ctx, q))
}

// Documents yields every document.
func (ix *Index) Documents() iter.Seq2[*api.Document, error] {
	return ix.admitted(context.Background(), api.Query{})
}

func (ix *Index) admitted(ctx context.Context, q api.Query) iter.Seq2[*api.Document, error] {
	return searching(ctx, ix, func(emit func(*api.Document) error) error { return search.Documents(ctx, ix.catalog, q, emit) })
}

// Document returns the document with a path, however the path is spelled.
func (ix *Index) Document(path string) (*api.Document, error) {
	if err := ix.CheckOpen(); err != nil {
		return nil, err
	}
	var directory segment.Directory
	id, found, err := ix.catalog.Find(&directory, path)
	if err == nil && !found && path != "" {
		id, found, err = ix.catalog.FindFile(&directory, path)
	}
	if err != nil {
		return nil, err
	} else if !found {
		return nil, fmt.Errorf("%s is not in the index: %w", path, fs.ErrNotExist)
	}
	stored, err := search.ReadStored(&directory, id)
	if err != nil {
		return nil, err
	}
	return stored.Document, nil
}

// Words yields the rows of a word list.
func (ix *Index) Words(ctx context.Context, q api.WordQuery) iter.Seq2[api.Word, error] {
	return searching(ctx, ix, func(emit func(api.Word) error) error {
		if err := q.Validate(); err != nil {
			return err
		}
		q, err := wordlist.ResolveStop(ctx, ix, q)
		if err != nil {
			return err
		}
		return wordlist.List(ctx, ix.catalog, q, ix.WordListMemory, emit)
	})
}

// Rank returns the passages that answer q best.
func (ix *Index) Rank(ctx context.Context, q api.RankQuery) (api.Ranking, error) {
	const effort = 40
	if err := ix.beginSearch(effort); err != nil {
		return api.Ranking{}, err
	}
	if q.Meaning {
		return meaning.Rank(ctx, ranker{ix}, q)
	}
	return rank.Rank(ctx, ranker{ix}, &ix.stems, q)
}

// A ranker adapts an Index to [rank.Ranker] and [meaning.Index].
type ranker struct{ *Index }

func (r ranker) Gather(ctx context.Context, p *rank.Plan, q api.RankQuery) (rank.Statistics, error) {
	return p.Gather(ctx, r.catalog, q)
}

func (r ranker) Best(ctx context.Context, p *rank.Plan, s rank.Statistics, q api.RankQuery) ([]api.Passage, error) {
	return p.Best(ctx, r.catalog, s, q)
}

func (r ranker) Nearest(ctx context.Context, d meaning.Description, q api.RankQuery) (api.Ranking, error) {
	return meaning.Nearest(ctx, r.catalog, d, q)
}
