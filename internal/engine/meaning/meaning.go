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

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/embed"
	"github.com/concord-search/concord/internal/engine/rank"
)

// An Index is one index, or several, with vectors.
type Index interface {
	Info() api.Info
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
	found, err := embed.Ask(ctx, q.Embedder, e.Model, []string{e.QueryPrefix + embed.Tidy(q.Text), e.TextPrefix + embed.TestSentence})
	if err != nil {
		return api.Ranking{}, err
	}
	d := Description{Vector: found[0], Fingerprint: found[1]}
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

func refuse(err error) error { return &api.QueryError{Pattern: -1, Err: err} }
