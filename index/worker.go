package index

import (
	"context"

	"github.com/concord-search/concord/internal/scan"
	"github.com/concord-search/concord/internal/segment"
)

// hitsAtOnce is how many hits a worker gathers before it waits for the consumer.
const hitsAtOnce = 256

// A worker is the state of one goroutine of a search.
type worker struct {
	scan.Worker
	describer
	hits          []scan.Hit
	counts        *sparseCounts
	chunks, bytes int64
}

// scan yields the hits of a piece. It calls done, unless that is nil, after each range.
func (s *search) scan(ctx context.Context, w *worker, p piece, yield func(scan.Hit), done func(frontier int64) error) error {
	w.Context, w.Segment, w.Bounds = ctx, p.extent.Segment, p.extent.Span
	w.chunks, w.bytes = w.chunks+int64(p.newChunks), w.bytes+p.Size()
	for from := p.From; from < p.To; from = w.Bounds.To + 1 {
		if s.byDocument {
			table, err := w.Segment.Table()
			if err != nil {
				return err
			}
			w.Bounds = table.Span(table.Find(from))
		}
		own := segment.Span{From: from, To: min(p.To, w.Bounds.To)}
		if own.Size() == 0 {
			continue
		}
		err := s.plan.Scan(&w.Worker, own, yield)
		if err == nil && done != nil {
			err = done(own.To)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// eachRun scans a task and passes on its hits, a run for each document of each piece.
// A run is valid only during the call, and in order only if sorted is set.
func (s *search) eachRun(ctx context.Context, w *worker, task int, sorted bool, use func(run) error) error {
	var from int64
	collect := func(h scan.Hit) { w.hits = append(w.hits, h) }
	split := func(frontier int64) error {
		hits := w.hits
		if w.hits = w.hits[:0]; len(hits) == 0 {
			return nil
		}
		table, err := w.Segment.Table()
		if err != nil {
			return err
		}
		if sorted || table.Find(from) != table.Find(frontier-1) {
			scan.Sort(hits)
		}
		for len(hits) > 0 && err == nil {
			id, n := documentID{w.Segment, table.Find(hits[0].Start)}, 1
			for end := table.Span(id.number).To; n < len(hits) && hits[n].Start < end; {
				n++
			}
			err, hits = use(run{id, hits[:n], frontier}), hits[n:]
		}
		return err
	}
	for _, p := range s.tasks[task] {
		from = p.From
		if err := s.scan(ctx, w, p, collect, split); err != nil {
			return err
		}
	}
	return nil
}

// A run is consecutive hits of one document.
type run struct {
	documentID
	hits     []scan.Hit
	frontier int64 // no later hit of the document starts before it
}
