package search

import (
	"context"
	"sync"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/position"
)

// Matches calls emit with each match of q, in the order of path, position and pattern, until
// emit fails. The match is valid only during the call.
func Matches(ctx context.Context, c *catalog.Catalog, q api.Query, emit func(*api.Match) error) error {
	s, err := prepare(ctx, c, q)
	if err != nil {
		return err
	}
	defer s.setStats()
	s.divide(s.extents, shortTask)
	if !s.needsOrder() {
		return convertOnWorkers(ctx, s, true, func(w *worker, g group, add func(*api.Match) error) error {
			return w.describer.describe(g, &w.text.TextReader, s.OffsetsOnly, add)
		}, emit)
	}
	var d Describer
	var around segment.TextReader
	return s.inOrder(ctx, func(g group) error {
		if !s.OffsetsOnly {
			g.readIfDense(&around)
		}
		return d.describe(g, &around, s.OffsetsOnly, emit)
	})
}

// readIfDense makes a reader hold the text around all the hits, if that is quicker than a read for each.
func (g group) readIfDense(r *segment.TextReader) {
	all := position.Span{To: g.Segment.TextSize()}
	span := all.Clamp(g.hits[0].Start-sieve.BlockSize, g.hits[len(g.hits)-1].Start+2*LongestLine)
	if len(g.hits) > 2 && span.Size() < min(int64(len(g.hits))*readCost, 2*longPortion) {
		r.Segment = g.Segment
		_, _ = r.Read(span.From, span.To) // If this fails, the read for a hit will tell whether that matters.
	}
}

// An Occurrence is where a match is in the text of its segment.
type Occurrence struct {
	segment.DocumentID
	position.Span
}

// Occurrences is like [Matches], for a caller that wants to know no more of millions of matches than where they are.
func Occurrences(ctx context.Context, c *catalog.Catalog, q api.Query, emit func(*Occurrence) error) error {
	s, err := prepare(ctx, c, q)
	if err != nil {
		return err
	}
	defer s.setStats()
	s.divide(s.extents, shortTask)
	if !s.needsOrder() {
		return convertOnWorkers(ctx, s, true, func(_ *worker, g group, add func(*Occurrence) error) error {
			return g.eachOccurrence(add)
		}, emit)
	}
	return s.inOrder(ctx, func(g group) error { return g.eachOccurrence(emit) })
}

func (g group) eachOccurrence(emit func(*Occurrence) error) error {
	o := Occurrence{DocumentID: g.DocumentID}
	for _, h := range g.hits {
		o.Span = position.Span{From: h.Start, To: h.End}
		if err := emit(&o); err != nil {
			return err
		}
	}
	return nil
}

// convertOnWorkers has the workers turn their groups of hits into results, and emits those
// in order. It serves the searches in which no hit depends on another. The hits of a group
// are in order only if sorted is set.
func convertOnWorkers[T any](ctx context.Context, s *search, sorted bool, convert func(w *worker, g group, add func(*T) error) error, emit func(*T) error) error {
	spare := sync.Pool{New: func() any { return new([]T) }}
	return fanout.Ordered(ctx, len(s.workers), len(s.tasks), func(worker, task int, send func(*[]T) error) error {
		w := &s.workers[worker]
		results, _ := spare.Get().(*[]T)
		add := func(result *T) error {
			*results = append(*results, *result)
			if len(*results) < hitsAtOnce {
				return nil
			}
			full := results
			results, _ = spare.Get().(*[]T)
			return send(full)
		}
		if err := s.eachGroup(ctx, w, task, sorted, func(g group) error { return convert(w, g, add) }); err != nil {
			return err
		}
		return send(results)
	}, func(results *[]T) error {
		for i := range *results {
			if err := emit(&(*results)[i]); err != nil {
				return err
			}
		}
		*results = (*results)[:0]
		spare.Put(results)
		return nil
	})
}
