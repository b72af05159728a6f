package meaning

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/embed"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/vectors"
)

// unitsPerTask keeps what a task reads in the processor's cache.
const unitsPerTask = 512

// A run is some consecutive units of a table, which lie in one extent.
type run struct {
	table      *catalog.VectorTable
	first, end int
}

// A candidate is a unit that may be in the result.
type candidate struct {
	score    float64
	run      int // Runs are in the order of their paths.
	unit     int // This is its number in the table.
	document int
}

func byScore(a, b candidate) int {
	return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.run, b.run), cmp.Compare(a.unit, b.unit))
}

// rounded returns a score as it is reported. Scores are compared in that form, so that a tie is one for a front too.
func rounded(score float64) float64 { return math.Round(score*1e5) / 1e5 }

// A nearestSearch is one call of Nearest.
type nearestSearch struct {
	query      vectors.Query
	runs       []run
	byDocument bool
	wanted     int // So many candidates are enough for the result.
}

// Nearest returns the passages of one index that are nearest to a description, best first. Under ByDocument it
// returns the nearest of each of the nearest documents.
func Nearest(ctx context.Context, c *catalog.Catalog, d Description, q api.RankQuery) (api.Ranking, error) {
	query, err := checkedQuery(c, d)
	if err != nil {
		return api.Ranking{}, err
	}
	extents, err := search.Admitted(ctx, c, q.Globs, q.Filter, q.Document)
	if err != nil {
		return api.Ranking{}, err
	}
	s := &nearestSearch{query: query, byDocument: q.ByDocument, wanted: min(q.Limit, math.MaxInt32/4)}
	if !s.byDocument {
		s.wanted *= 2 // A passage takes up at most two units.
	}
	if s.runs, err = runsOf(c, extents); err != nil {
		return api.Ranking{}, err
	}
	workers := make([]worker, fanout.Workers(q.Workers))
	err = fanout.Each(ctx, len(workers), len(s.runs), func(worker, run int) error { return s.scan(&workers[worker], run) })
	if err != nil {
		return api.Ranking{}, err
	}
	var all []candidate
	for i := range workers {
		all = append(all, workers[i].best...)
	}
	if q.Stats != nil {
		*q.Stats = search.Totals(c)
		q.Stats.Matcher = "meaning"
	}
	passages, err := s.describe(&workers[0].reader, s.keepBest(all), q.Limit)
	return api.Ranking{Passages: passages, UnembeddedBytes: c.UnembeddedBytes()}, err
}

// checkedQuery refuses a description that comes from another model than the vectors do.
func checkedQuery(c *catalog.Catalog, d Description) (vectors.Query, error) {
	query, queryErr := vectors.NewQuery(d.Vector)
	fingerprint, fingerprintErr := vectors.New(d.Fingerprint)
	if err := cmp.Or(queryErr, fingerprintErr); err != nil {
		return query, &api.EmbedError{Err: err}
	}
	for _, m := range c.Models {
		if m.Fingerprint != nil && (!fingerprint.IsLike(m.Fingerprint) || !query.Fits(m.Fingerprint)) {
			return query, refuse(embed.OtherModelError(m.Model))
		}
	}
	return query, nil
}

// runsOf cuts the units of some extents into runs.
func runsOf(c *catalog.Catalog, extents []catalog.Extent) (runs []run, _ error) {
	var reader vectors.Reader
	for _, x := range extents {
		table := c.TableOf(x.Segment)
		if table == nil {
			continue
		}
		first, firstErr := reader.Find(table.Table, x.From)
		end, endErr := reader.Find(table.Table, x.To)
		if err := cmp.Or(firstErr, endErr); err != nil {
			return nil, err
		}
		for ; first < end; first += unitsPerTask {
			runs = append(runs, run{table, first, min(first+unitsPerTask, end)})
		}
	}
	return runs, nil
}

// A worker holds the buffers of one goroutine, and the best that it has found.
type worker struct {
	reader vectors.Reader
	scores []vectors.Score
	best   []candidate
	cutOff *candidate // Once there are enough candidates, a new one must beat this.
}

func (s *nearestSearch) scan(w *worker, number int) (err error) {
	r := s.runs[number]
	var units vectors.Units
	if w.scores, units, err = w.reader.Score(w.scores[:0], r.table.Table, s.query, r.first, r.end); err != nil {
		return err
	}
	for i, score := range w.scores {
		if found := rounded(float64(score.Blended)); w.cutOff == nil || found >= w.cutOff.score {
			w.best = append(w.best, candidate{found, number, r.first + i, units.At(i).Document})
		}
	}
	if len(w.best) > 2*s.wanted {
		if w.best = s.keepBest(w.best); len(w.best) == s.wanted {
			w.cutOff = new(w.best[s.wanted-1])
		}
	}
	return nil
}

// keepBest sorts some candidates, and drops those that cannot be in the result.
func (s *nearestSearch) keepBest(candidates []candidate) []candidate {
	slices.SortFunc(candidates, byScore)
	if s.byDocument {
		type document struct {
			table  *catalog.VectorTable
			number int
		}
		isListed := map[document]bool{}
		candidates = slices.DeleteFunc(candidates, func(c candidate) bool {
			d := document{s.runs[c.run].table, c.document}
			wasListed := isListed[d]
			isListed[d] = true
			return wasListed
		})
	}
	return candidates[:min(len(candidates), s.wanted)]
}
