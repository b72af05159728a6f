// Package rank finds the passages that answer some words best.
//
// It goes in three steps, so that several indexes can answer as one:
//
//  1. [NewPlan] reads the query (parse.go) and looks its words up in a dictionary (plan.go).
//  2. [Plan.Gather] takes from each index the [Statistics] that the dictionary lacks.
//  3. [Plan.Best] weighs the words by the sum of those (weights.go), and ranks one index.
//
// There are no postings. The sieve says which terms each block may hold, which bounds the score
// of any window that starts there (bounds.go). Workers read the blocks from the highest bound
// down (passages.go), find the terms (finder.go), score the windows (window.go), and stop when no
// block that is left could reach the answer (pool.go). Whole documents are ranked otherwise
// (documents.go). docs/ranking.md gives the formulas.
package rank

import (
	"context"
	"time"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/glob"
	"github.com/concord-search/concord/internal/search"
)

// MaxPassage is the most bytes in a passage.
const MaxPassage = 1200

// DefaultLimit is how many passages are given unless more or fewer are asked for.
const DefaultLimit = 10

// A Scope says what to rank in one index, and how.
type Scope struct {
	Globs    glob.List
	Document *search.Document
	Limit    int
	Workers  int
	NoSieve  bool // score everything, and prune nothing
}

// A Passage is one answer. Package index describes the fields.
type Passage struct {
	Document                 *search.Document
	Start, End, Line, Column int64
	Score                    float64
	Text                     string
	Marks                    [][2]int64
	Page                     int
	Section                  string
	Shares                   []Share
}

// A Share is a part of a score. Package index has a type with the same fields.
type Share struct {
	Reason string
	Points float64
}

// Best returns the best passages of one index, best first, and the work that it took.
func (p *Plan) Best(ctx context.Context, c *catalog.Catalog, statistics Statistics, scope Scope) (passages []Passage, stats search.Stats, err error) {
	started := time.Now()
	extents, err := search.Admitted(ctx, c, scope.Globs, scope.Document)
	if err != nil {
		return nil, stats, err
	}
	m := p.weigh(statistics)
	job, err := newJob(ctx, c, m.terms, scope)
	if err != nil {
		return nil, stats, err
	}
	defer job.release()
	if p.byDocument {
		passages, err = job.bestDocuments(m, extents, scope.Limit)
	} else {
		passages, err = job.bestPassages(m, extents, scope.Limit)
	}
	stats = search.Totals(c)
	stats.Matcher, stats.Elapsed = "rank", time.Since(started)
	for _, w := range job.workers {
		stats.BytesRead += w.finder.bytes
		stats.ChunksRead += w.finder.chunks
	}
	// A block is read with some of the next, and chunks are not read in order.
	stats.BytesRead, stats.ChunksRead = min(stats.BytesRead, stats.Bytes), min(stats.ChunksRead, stats.Chunks)
	return passages, stats, err
}
