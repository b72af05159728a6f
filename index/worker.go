package index

import (
	"cmp"
	"context"
	"math"

	"github.com/concord-search/concord/internal/scan"
	"github.com/concord-search/concord/internal/segment"
)

const (
	hitsAtOnce = 256       // that a worker gathers before it waits for the consumer
	mostHits   = 300 << 10 // of one range; one literal pattern cannot have so many
)

// A worker is the state of one goroutine of a search.
type worker struct {
	scan.Worker
	describer
	hits          []scan.Hit
	counts        *sparseCounts
	chunks, bytes int64
}

// eachRange sets the worker's bounds for each part of a piece that is scanned by itself.
func (s *search) eachRange(ctx context.Context, w *worker, p piece, scan func(own segment.Span) error) error {
	w.Context, w.Segment, w.Bounds = ctx, p.extent.Segment, p.extent.Span
	w.chunks, w.bytes = w.chunks+int64(p.newChunks), w.bytes+p.Size()
	for from := p.From; from < p.To; from = w.Bounds.To + 1 {
		if s.byDocument {
			document, err := w.directory.Find(w.Segment, from)
			if err != nil {
				return err
			}
			w.Bounds = document.Span
		}
		if own := w.Bounds.Clamp(from, p.To); own.Size() > 0 {
			if err := scan(own); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// eachRun scans a task and passes on its hits, a run for each document of each piece.
// A run is valid only during the call, and in order only if sorted is set.
func (s *search) eachRun(ctx context.Context, w *worker, task int, sorted bool, use func(run) error) error {
	g := &gathering{search: s, ctx: ctx, worker: w, sorted: sorted, use: use}
	g.collect = func(h scan.Hit) {
		if len(w.hits) < g.most {
			w.hits = append(w.hits, h)
		}
	}
	for _, p := range s.tasks[task] {
		if err := s.eachRange(ctx, w, p, g.scan); err != nil {
			return err
		}
	}
	return nil
}

type gathering struct {
	*search
	ctx     context.Context
	worker  *worker
	sorted  bool
	use     func(run) error
	collect func(scan.Hit)
	most    int
}

// scan starts again on smaller ranges if a range has too many hits to hold, as it may
// when thousands of patterns match at every position.
func (g *gathering) scan(own segment.Span) error {
	const parts = 16
	w := g.worker
	if w.hits, g.most = w.hits[:0], mostHits; own.Size() == 1 || g.Kind == Regexp {
		g.most = math.MaxInt // all the matches of a line belong to one position
	}
	if err := cmp.Or(g.ctx.Err(), g.plan.Scan(&w.Worker, own, g.collect)); err != nil || len(w.hits) == 0 {
		return err
	}
	if len(w.hits) < g.most {
		return g.pass(w.hits, own)
	}
	for from, step := own.From, (own.Size()+parts-1)/parts; from < own.To; from += step {
		if err := g.scan(own.Clamp(from, from+step)); err != nil {
			return err
		}
	}
	return nil
}

func (g *gathering) pass(hits []scan.Hit, own segment.Span) error {
	w := g.worker
	document, err := w.directory.Find(w.Segment, hits[0].Start)
	if g.sorted || own.From < document.From || own.To > document.To {
		scan.Sort(hits)
	}
	for len(hits) > 0 && err == nil {
		if document, err = w.directory.Find(w.Segment, hits[0].Start); err != nil {
			break
		}
		n := 1
		for n < len(hits) && hits[n].Start < document.To {
			n++
		}
		err, hits = g.use(run{documentID{w.Segment, document.Number}, hits[:n], own.To}), hits[n:]
	}
	return err
}

// A run is consecutive hits of one document.
type run struct {
	documentID
	hits     []scan.Hit
	frontier int64 // no later hit of the document starts before it
}
