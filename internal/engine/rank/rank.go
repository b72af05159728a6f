// Package rank finds the passages that answer some words best.
//
// It goes in three steps, so that several indexes can answer as one:
//
//  1. [Rank] parses the query and looks its words up in a dictionary (plan.go). A word that is not there may be
//     a part of longer ones (parts.go), and one with accents or signs gets a second term (spelling.go).
//  2. [Plan.Gather] takes from each index the [Statistics] that the dictionary lacks.
//  3. [Plan.Best] weighs the words by the sum of those (weights.go), and ranks one index.
//
// A score depends on how words stand together, so only text can be scored, and the work is to read little of it.
// The postings say in which cells of 256 bytes each term may start (cells.go). Three upper bounds, each dearer and
// tighter than the last, then rule out what cannot reach the threshold of the best results so far (pool.go):
//
//   - coarsebound.go adds up the terms near each cell, 64 cells at once;
//   - finebound.go allows for the other words that must stand between them;
//   - screen.go reads the text, but only hashes its tokens.
//
// Workers take the most promising cells first (schedule.go). In the text that is left they find the terms
// (finder.go) and score the windows (window.go). The best windows are widened to sentences (frame.go) and
// become passages (describe.go). Whole documents are ranked by BM25 instead (documents.go), from counts
// of the terms in their texts (tally.go) and in their names (names.go).
// docs/ranking.md gives the formulas.
package rank

import (
	"cmp"
	"context"
	"time"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/text/stem"
)

// maxPassage is the most bytes in a passage.
const maxPassage = api.MaxPassageSize

// DefaultLimit is how many passages a query gets if it does not say.
const DefaultLimit = 10

// A Ranker is one index, or several, that can take the steps of a plan.
type Ranker interface {
	Dictionary(ctx context.Context) (*fuzzy.Dictionary, error)
	// Gather returns the statistics of all the text.
	Gather(ctx context.Context, p *Plan, q api.RankQuery) (Statistics, error)
	// Best returns the best passages, best first.
	Best(ctx context.Context, p *Plan, s Statistics, q api.RankQuery) ([]api.Passage, error)
}

// Rank plans the query, gathers the statistics, and returns the best passages.
func Rank(ctx context.Context, r Ranker, stems *stem.Cache, q api.RankQuery) (api.Ranking, error) {
	started := time.Now()
	if err := q.Validate(); err != nil {
		return api.Ranking{}, err
	}
	q.Limit = cmp.Or(q.Limit, DefaultLimit)
	dictionary, err := r.Dictionary(ctx)
	if err != nil {
		return api.Ranking{}, err
	}
	plan, err := newPlan(q, dictionary, stems)
	if err != nil {
		return api.Ranking{}, err
	}
	statistics, err := r.Gather(ctx, plan, q)
	if err != nil {
		return api.Ranking{}, err
	}
	passages, err := r.Best(ctx, plan, statistics, q)
	if err != nil {
		return api.Ranking{}, err
	}
	if q.Stats != nil {
		q.Stats.Elapsed = time.Since(started)
	}
	return api.Ranking{Passages: passages, Corrections: plan.corrections(statistics)}, nil
}

// Best returns the best passages of one index, best first. It sets the query's Stats, if it has any.
func (p *Plan) Best(ctx context.Context, c *catalog.Catalog, statistics Statistics, q api.RankQuery) (passages []api.Passage, _ error) {
	extents, err := search.Admitted(ctx, c, q.Globs, q.Filter, q.Document)
	if err != nil {
		return nil, err
	}
	m := p.weigh(statistics)
	terms := m.terms
	if p.byDocument {
		terms = p.terms
	}
	job, err := newJob(ctx, c, terms, q)
	if err != nil {
		return nil, err
	}
	defer job.release()
	if p.byDocument {
		var documents []scoredDocument
		if documents, err = job.bestDocuments(p.weighForDocuments(statistics), extents, q.Limit); err == nil {
			job.keepTerms(m.terms)
			passages, err = job.showDocuments(m, documents)
		}
	} else {
		passages, err = job.bestPassages(m, extents, q.Limit)
	}
	if q.Stats != nil {
		*q.Stats = job.stats(c)
	}
	return passages, err
}
