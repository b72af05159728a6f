package index

import (
	"context"

	"github.com/concord-search/concord/internal/engine/suggest"
)

// Suggest is the function [Suggest] over this index.
func (ix *Index) Suggest(ctx context.Context, texts []string, options SuggestOptions) ([][]Suggestion, error) {
	if err := ix.engine.CheckOpen(); err != nil {
		return nil, err
	}
	return Suggest(ctx, ix, texts, options)
}

// DidYouMean is the function [DidYouMean] over this index.
func (ix *Index) DidYouMean(ctx context.Context, q Query, limit int) ([]Suggestion, error) {
	if err := ix.engine.CheckOpen(); err != nil {
		return nil, err
	}
	return DidYouMean(ctx, ix, q, limit)
}

// Complete is the function [Complete] over this index.
func (ix *Index) Complete(ctx context.Context, prefix string, options SuggestOptions) ([]Suggestion, error) {
	return Complete(ctx, ix, prefix, options)
}

// Suggest returns for each text the words or phrases that may have been meant, best first.
// A count is that of a loose search for whole words.
func Suggest(ctx context.Context, s Corpus, texts []string, options SuggestOptions) ([][]Suggestion, error) {
	if ix, isLocal := s.(*Index); isLocal {
		return suggest.Suggest(ctx, s, ix.engine.Catalog(), texts, options)
	}
	return suggest.Suggest(ctx, s, nil, texts, options)
}

// DidYouMean returns up to limit other patterns for a query of one pattern, best first,
// each with the count that the query gives for it. It has none for a pattern that is
// too long, or an expression that is more than plain text.
func DidYouMean(ctx context.Context, s Corpus, q Query, limit int) ([]Suggestion, error) {
	return suggest.DidYouMean(ctx, s, q, limit)
}

// Complete returns the most frequent words that start with prefix, counted as by [Suggest]. Of several words it
// completes the last. With a Distance of 1, those whose start is one edit away follow, likeliest first.
func Complete(ctx context.Context, s Corpus, prefix string, options SuggestOptions) ([]Suggestion, error) {
	return suggest.Complete(ctx, s, prefix, options)
}
