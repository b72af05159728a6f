// Package search answers a query from the segments of one index.
//
// A search compiles its query to a plan of package scan, and asks each segment's sieve which
// blocks may hold a match (search.go). It cuts those blocks into portions and groups the
// portions into tasks, in the order of paths (divide.go). Workers scan the tasks (worker.go).
// A count just adds up their hits (count.go). Otherwise hits come back in task order, pass
// the filters that depend on their neighbours (ordered.go), and are given their lines
// (describe.go). A text that is in no index is searched as a stream, by the same plans (stream.go).
// Where the word index can give a count, no text is scanned for it (vocabulary.go).
package search

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/matcher"
)

// A search is a query made ready for one index.
type search struct {
	query
	catalog *catalog.Catalog
	plan    scan.Plan
	started time.Time
	workers []worker

	extents    []catalog.Extent // These are the documents that the query admits.
	candidates map[*segment.Segment]sieve.Blocks
	tasks      [][]portion

	// byDocument makes the workers scan each document by itself. Most literal searches do not need this, since
	// no match can cross the separator between two documents. The mode Letters does, since it folds the
	// separator away.
	byDocument  bool
	countedFrom string // This names what a count has used in place of the text, or is "".
	crowded     bool   // In a server, this says that other requests are waiting for the cores.
}

// prepare validates and compiles a query, and works out where to look.
func prepare(ctx context.Context, c *catalog.Catalog, q api.Query) (*search, error) {
	s, err := newSearch(c, q)
	if err == nil && len(q.Patterns) > 0 {
		s.crowded = fanout.IsCrowded(ctx)
		s.extents, err = Admitted(ctx, c, nil, api.Filter{}, q.Document)
	}
	if err == nil {
		err = s.sift(ctx)
	}
	if err == nil && IsFiltered(&q) {
		err = s.applyGlobs(ctx)
	}
	if err == nil && s.hasConditions() {
		err = s.meetConditions(ctx)
	}
	return s, err
}

func newSearch(c *catalog.Catalog, asked api.Query) (*search, error) {
	q, err := newQuery(asked)
	if err != nil {
		return nil, err
	}
	s := &search{query: q, catalog: c, started: time.Now(), workers: make([]worker, fanout.Workers(q.Workers))}
	if q.Matcher == matcher.SuffixArray && !c.Settings.SuffixArray {
		return nil, result.Refuse("the suffix-array matcher needs an index built with --suffix-array")
	}
	s.byDocument = q.Kind != api.Literal || len(q.near) > 0 || result.FindsLines(&asked) || q.WholeLines || q.mode == fold.Letters ||
		slices.ContainsFunc(q.Patterns, func(p string) bool { return strings.IndexByte(p, segment.Separator) >= 0 })
	s.plan, err = q.compile()
	return s, err
}

// sift finds the candidate blocks of each segment. Workers that have no sieve left to read load
// the codebook of the largest segment, which mostly serves the others too.
func (s *search) sift(ctx context.Context) error {
	segments := s.catalog.Segments
	if len(segments) == 0 {
		return ctx.Err()
	}
	tasks := len(segments)
	blocks := make([]sieve.Blocks, len(segments))
	largest := slices.MaxFunc(segments, func(a, b *segment.Segment) int { return cmp.Compare(a.TextSize(), b.TextSize()) })
	if largest.NeedsCodebook() {
		tasks += segment.CodebookParts
	}
	err := fanout.Each(ctx, len(s.workers), tasks, func(worker, i int) (err error) {
		if i >= len(segments) {
			_ = largest.LoadCodebookPart(i - len(segments)) // A read that needs this part will report the error.
			return nil
		}
		signatures := segments[i].Sieve(&s.workers[worker].text.TextReader)
		if s.NoSieve {
			blocks[i] = signatures.All()
		} else {
			blocks[i], err = s.plan.Candidates(signatures)
		}
		return err
	})
	s.candidates = make(map[*segment.Segment]sieve.Blocks, len(segments))
	for i, each := range segments {
		s.candidates[each] = blocks[i]
	}
	return err
}

// setStats fills in the query's Stats, if it has any.
func (s *search) setStats() {
	if s.Stats == nil {
		return
	}
	*s.Stats = Totals(s.catalog)
	s.Stats.Elapsed = time.Since(s.started)
	for i := range s.workers {
		s.Stats.ChunksRead += s.workers[i].chunks
		s.Stats.BytesRead += s.workers[i].bytes
	}
	switch {
	case s.countedFrom != "":
		s.Stats.Matcher = s.countedFrom
	case s.Stats.BytesRead == 0:
		s.Stats.Matcher = "none"
	default:
		s.Stats.Matcher = s.plan.Name()
	}
}

// Totals returns the Stats of a search that has read nothing yet.
func Totals(c *catalog.Catalog) (totals api.Stats) {
	for _, x := range c.Extents {
		chunkSize := x.Segment.ChunkSize()
		totals.Chunks += (x.To+chunkSize-1)/chunkSize - x.From/chunkSize
		totals.Bytes += x.Size()
	}
	return totals
}
