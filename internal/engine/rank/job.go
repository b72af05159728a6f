package rank

import (
	"context"
	"slices"
	"sync"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/wordindex"
)

// A job is a search of one index for some terms.
type job struct {
	ctx        context.Context
	terms      []*term
	locations  map[*segment.Segment]*location
	bitmaps    *[]uint64 // This is the memory of all the locations.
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

	words  segment.WordReader
	cursor wordindex.Cursor
	group  group
	fine   fineBound
	screen screenBuffers
}

// These let a batch, or a server, use the same buffers for query after query.
var (
	spareWorkers = sync.Pool{New: func() any { return new(worker) }}
	spareBitmaps = sync.Pool{New: func() any { return new([]uint64) }}
)

// newJob finds out where each term may be.
func newJob(ctx context.Context, c *catalog.Catalog, terms []*term, q api.RankQuery) (*job, error) {
	j := &job{ctx: ctx, terms: terms, locations: map[*segment.Segment]*location{}, exhaustive: q.NoSieve}
	for range fanout.Workers(q.Workers) {
		w, _ := spareWorkers.Get().(*worker)
		w.finder.bytes, w.finder.chunks, w.finder.lastChunk = 0, 0, 0
		j.workers = append(j.workers, w)
	}
	size := 0
	for _, s := range c.Segments {
		parts, err := j.workers[0].words.Open(s)
		if err != nil {
			return nil, err
		}
		j.locations[s] = &location{segment: s, parts: parts, keys: make([]uint64, len(terms))}
		size += len(terms) * j.locations[s].words()
	}
	j.bitmaps, _ = spareBitmaps.Get().(*[]uint64)
	*j.bitmaps = append((*j.bitmaps)[:0], make([]uint64, size)...)
	rest := *j.bitmaps
	for _, l := range j.locations {
		for range terms {
			l.cells, rest = append(l.cells, rest[:l.words()]), rest[l.words():]
		}
	}
	return j, fanout.Each(ctx, len(j.workers), len(c.Segments)*len(terms), func(worker, task int) error {
		number := task % len(terms)
		return j.locations[c.Segments[task/len(terms)]].locate(j.workers[worker], number, terms[number], j.exhaustive)
	})
}

// keepTerms narrows the job to some of its terms, which take their new numbers.
func (j *job) keepTerms(terms []*term) {
	for _, l := range j.locations {
		cells, keys := l.cells, l.keys
		l.cells, l.keys = nil, nil
		for _, t := range terms {
			number := slices.Index(j.terms, t)
			l.cells = append(l.cells, cells[number])
			l.keys = append(l.keys, keys[number])
		}
	}
	j.terms = terms
}

func (j *job) release() {
	spareBitmaps.Put(j.bitmaps)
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
