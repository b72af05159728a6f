// Package meaning finds the passages that mean what a description does, in whatever words.
//
// [Rank] asks a model for the description's vector. Each index then compares that with all its own (nearest.go),
// so several indexes answer as one. Whole documents are ranked by their words too (fuse.go).
package meaning

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/embed"
	"github.com/concord-search/concord/internal/engine/rank"
)

// An Index is one index, or several, with vectors.
type Index interface {
	Info() api.Info
	Dictionary(ctx context.Context) (*fuzzy.Dictionary, error)
	// Rank ranks by words.
	Rank(ctx context.Context, q api.RankQuery) (api.Ranking, error)
	// Nearest returns the passages that are nearest to a description, best first.
	Nearest(ctx context.Context, d Description, q api.RankQuery) (api.Ranking, error)
}

// A Description is a query as a model sees it.
type Description struct {
	Vector      []float32
	Fingerprint []float32 // This is the vector of [embed.TestSentence], by which an index can tell that the model is its own.
}

// Rank answers a query by meaning.
func Rank(ctx context.Context, ix Index, q api.RankQuery) (api.Ranking, error) {
	started := time.Now()
	if err := q.Validate(); err != nil {
		return api.Ranking{}, err
	}
	q.Limit = cmp.Or(q.Limit, rank.DefaultLimit)
	e := ix.Info().Embedding
	if e.Model == "" {
		return api.Ranking{}, refuse(errors.New("the index has no vectors to search by meaning; add them with indexer --embed MODEL"))
	}
	d, err := embedDescription(ctx, ix, e, q)
	if err != nil {
		return api.Ranking{}, err
	}
	var ranking api.Ranking
	if q.ByDocument {
		ranking, err = bestDocuments(ctx, ix, d, q)
	} else {
		ranking, err = ix.Nearest(ctx, d, q)
	}
	if q.Stats != nil {
		q.Stats.Elapsed = time.Since(started)
	}
	return ranking, err
}

func embedDescription(ctx context.Context, ix Index, e api.Embedding, q api.RankQuery) (Description, error) {
	description := embed.Tidy(q.Text)
	texts := []string{e.TextPrefix + embed.TestSentence, e.QueryPrefix + description}
	if !q.ByDocument { // Names do tell one document from another.
		rest, err := withoutNames(ctx, ix, description)
		if err != nil {
			return Description{}, err
		} else if rest != "" {
			texts = append(texts, e.QueryPrefix+rest)
		}
	}
	found, err := embed.Ask(ctx, q.Embedder, e.Model, texts)
	if err != nil {
		return Description{}, err
	}
	return Description{Vector: directionOf(found[1:]), Fingerprint: found[0]}, nil
}

func refuse(err error) error { return &api.QueryError{Pattern: -1, Err: err} }
