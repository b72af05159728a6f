package search

import (
	"cmp"
	"context"
	"math"

	"github.com/concord-search/concord/internal/position"
	"github.com/concord-search/concord/internal/scan"
	"github.com/concord-search/concord/internal/segment"
)

const (
	// hitsAtOnce is how many results a worker gathers before it hands them on.
	hitsAtOnce = 256
	// MaxHits bounds the hits that are held for one range. It is more than the longest
	// portion has positions, so a single literal pattern never reaches it.
	MaxHits = 300 << 10
)

// A worker is the state of one goroutine of a search.
type worker struct {
	scan.Worker
	text      segmentText
	describer Describer
	hits      []scan.Hit
	counts    *sparseCounts

	chunks, bytes int64 // that it has read
}

// A segmentText is the scan.Text of a worker.
type segmentText struct {
	segment.TextReader
	suffixes suffixCache
}

// A group is consecutive hits of one document.
type group struct {
	segment.DocumentID
	hits     []scan.Hit
	frontier int64 // no later hit of the document starts before it
}

// eachRange calls scan for each part of a portion that is scanned by itself, with the
// worker's bounds set. That is the whole portion, unless the search goes by document.
func (s *search) eachRange(ctx context.Context, w *worker, p portion, scan func(own position.Span) error) error {
	w.text.Segment = p.extent.Segment
	w.Context, w.Text, w.Bounds = ctx, &w.text, p.extent.Span
	w.chunks, w.bytes = w.chunks+int64(p.newChunks), w.bytes+p.Size()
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

// documentAt shares the describer's directory, which will be asked about the same documents.
func (w *worker) documentAt(offset int64) (segment.Entry, error) {
	return w.describer.directory.Find(w.text.Segment, offset)
}

// eachGroup scans a task and passes on its hits, a group for each document of each portion.
// A group is valid only during the call, and its hits are in order only if sorted is set.
func (s *search) eachGroup(ctx context.Context, w *worker, task int, sorted bool, use func(group) error) error {
	g := s.newGrouper(ctx, w, sorted, use)
	for _, p := range s.tasks[task] {
		if err := s.eachRange(ctx, w, p, g.scan); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) newGrouper(ctx context.Context, w *worker, sorted bool, use func(group) error) *grouper {
	g := &grouper{search: s, ctx: ctx, worker: w, sorted: sorted, use: use}
	g.collect = func(h scan.Hit) {
		if len(w.hits) < g.room {
			w.hits = append(w.hits, h)
		}
	}
	return g
}

// A grouper is one call of eachGroup.
type grouper struct {
	*search
	ctx     context.Context
	worker  *worker
	sorted  bool
	use     func(group) error
	collect func(scan.Hit)
	room    int // for hits, in the current range
}

// scan collects the hits of a range. If there are too many to hold, as when thousands of
// patterns match at every position, it starts again on smaller ranges.
func (g *grouper) scan(own position.Span) error {
	const parts = 16
	w := g.worker
	w.hits, g.room = w.hits[:0], MaxHits
	if own.Size() == 1 || g.Kind == Regexp { // all the matches of a line belong to its first byte
		g.room = math.MaxInt
	}
	if err := cmp.Or(g.ctx.Err(), g.plan.Scan(&w.Worker, own, g.collect)); err != nil || len(w.hits) == 0 {
		return err
	}
	if len(w.hits) < g.room {
		return g.splitByDocument(w.hits, own)
	}
	for from, step := own.From, (own.Size()+parts-1)/parts; from < own.To; from += step {
		if err := g.scan(own.Clamp(from, from+step)); err != nil {
			return err
		}
	}
	return nil
}

func (g *grouper) splitByDocument(hits []scan.Hit, own position.Span) error {
	w := g.worker
	document, err := w.documentAt(hits[0].Start)
	if err != nil {
		return err
	}
	if g.sorted || own.From < document.From || own.To > document.To {
		scan.Sort(hits)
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
