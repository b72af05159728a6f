package rank

import (
	"context"
	"sync"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/sieve"
)

// A job is a search of one index for some terms.
type job struct {
	ctx        context.Context
	terms      []*term
	candidates map[*segment.Segment][]sieve.Blocks // Each segment has the candidate blocks of each term.
	workers    []*worker
	exhaustive bool
}

// A worker holds the buffers of one goroutine.
type worker struct {
	finder  finder
	checker finder // The checker looks at a passage while finder still holds its block.
	links   []link
	windows []window
	found   []candidate
}

// spareWorkers lets a batch, or a server, use the same buffers for query after query.
var spareWorkers = sync.Pool{New: func() any { return new(worker) }}

// newJob asks the sieves where each term may be.
func newJob(ctx context.Context, c *catalog.Catalog, terms []*term, q api.RankQuery) (*job, error) {
	j := &job{ctx: ctx, terms: terms, candidates: map[*segment.Segment][]sieve.Blocks{}, exhaustive: q.NoSieve}
	for range fanout.Workers(q.Workers) {
		w, _ := spareWorkers.Get().(*worker)
		w.finder.bytes, w.finder.chunks, w.finder.lastChunk = 0, 0, 0
		j.workers = append(j.workers, w)
	}
	for _, s := range c.Segments {
		j.candidates[s] = make([]sieve.Blocks, len(terms))
	}
	return j, fanout.Each(ctx, len(j.workers), len(c.Segments)*len(terms), func(worker, task int) (err error) {
		s, number := c.Segments[task/len(terms)], task%len(terms)
		signatures := s.Sieve(&j.workers[worker].finder.text)
		if j.exhaustive {
			j.candidates[s][number] = signatures.All()
		} else {
			j.candidates[s][number], err = terms[number].candidates(signatures)
		}
		return err
	})
}

func (j *job) release() {
	for _, w := range j.workers {
		spareWorkers.Put(w)
	}
}

func (j *job) stats(c *catalog.Catalog) api.Stats {
	stats := search.Totals(c)
	stats.Matcher = "rank"
	for _, w := range j.workers {
		stats.BytesRead += w.finder.bytes
		stats.ChunksRead += w.finder.chunks
	}
	// A block is read with some of the next, and chunks are not read in order.
	stats.BytesRead = min(stats.BytesRead, stats.Bytes)
	stats.ChunksRead = min(stats.ChunksRead, stats.Chunks)
	return stats
}
