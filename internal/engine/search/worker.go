package search

import (
	"context"

	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/position"
)

// hitsAtOnce is how many results a worker gathers before it hands them on.
const hitsAtOnce = 1024

// A worker is the state of one goroutine of a search.
type worker struct {
	scan.Worker
	text      segmentText
	describer Describer
	collector collector
	sorter    scan.Sorter
	counts    *sparseCounts

	chunks, bytes int64 // These count what the worker has read.
}

// A segmentText is the scan.Text of a worker.
type segmentText struct {
	segment.TextReader
	suffixes suffixMatches // These are the matches of the part that a suffixPlan scanned last.
}

// A group is a run of consecutive hits in one document.
type group struct {
	segment.DocumentID
	hits      []scan.Hit
	watermark int64 // No later hit of the document starts before this offset.
}

// eachRange calls scan for each part of a portion that is scanned by itself, with the
// worker's bounds set. That is the whole portion, unless the search goes by document.
func (s *search) eachRange(ctx context.Context, w *worker, p portion, scan func(own position.Span) error) error {
	if w.text.Segment != p.extent.Segment {
		w.text.Segment = p.extent.Segment
		w.Forget()
	}
	w.Context = ctx
	w.Text = &w.text
	w.Bounds = p.extent.Span
	w.chunks += int64(p.newChunks)
	w.bytes += p.Size()
	for from := p.From; from < p.To; from = w.Bounds.To + 1 {
		if s.byDocument {
			document, err := w.documentAt(from)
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

// documentAt returns the document at an offset. It shares the describer's directory, which will be asked about
// the same documents.
func (w *worker) documentAt(offset int64) (segment.Entry, error) {
	return w.describer.directory.Find(w.text.Segment, offset)
}

// eachGroup scans a task and passes on its hits, a group for each document of each portion.
// A group is valid only during the call, and its hits are in order only if sorted is set.
func (s *search) eachGroup(ctx context.Context, w *worker, task int, sorted bool, use func(group) error) error {
	g := &grouper{s, w, sorted, use}
	for _, p := range s.tasks[task] {
		if err := s.eachRange(ctx, w, p, g.scan); err != nil {
			return err
		}
	}
	return nil
}

// A grouper holds the state of one call of eachGroup.
type grouper struct {
	*search
	worker *worker
	sorted bool
	use    func(group) error
}

func (g *grouper) scan(own position.Span) error {
	return g.worker.collector.collect(g.plan, &g.worker.Worker, own, g.splitByDocument)
}

func (g *grouper) splitByDocument(hits []scan.Hit, own position.Span) error {
	if len(hits) == 0 {
		return nil
	}
	w := g.worker
	document, err := w.documentAt(min(hits[0].Start, own.To-1))
	if err != nil {
		return err
	}
	if g.sorted || own.From < document.From || own.To > document.To {
		w.sorter.Sort(hits)
	}
	if g.byDocument { // An empty hit may be at the very end of the document.
		return g.use(group{segment.DocumentID{Segment: w.text.Segment, Number: document.Number}, hits, own.To})
	}
	for len(hits) > 0 {
		document, err := w.documentAt(hits[0].Start)
		if err != nil {
			return err
		}
		n := 1
		for n < len(hits) && hits[n].Start < document.To {
			n++
		}
		if err := g.use(group{segment.DocumentID{Segment: w.text.Segment, Number: document.Number}, hits[:n], own.To}); err != nil {
			return err
		}
		hits = hits[n:]
	}
	return nil
}
