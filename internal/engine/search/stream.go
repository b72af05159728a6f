package search

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/matcher"
)

// StreamStep is how much of a [Stream] is scanned at once. It stays in the processor's cache.
const StreamStep = 128 << 10

// A Stream is one text of unknown size, which is best read from start to end.
type Stream interface {
	scan.Text
	// Peek returns the text from an offset on, as far as it is at hand. It waits until it has least bytes,
	// unless the text ends sooner. The bytes are valid until the next Peek or Read.
	Peek(from int64, least int) ([]byte, error)
	// Release says that the text before an offset is unlikely to be wanted again.
	Release(offset int64)
}

// A StreamPlan is a query made ready for streams. It leaves Globs, Filter, Offset and Limit to its caller,
// since they concern more than one text.
type StreamPlan struct {
	query
	plan       scan.Plan
	conditions []*StreamPlan // The plans of And come first, and then those of Not.
	// withinLines is set if no match holds a line end. A line can then be searched as soon as it has
	// arrived. Otherwise its last matches wait for a little more text.
	withinLines bool
}

// NewStreamPlan validates and compiles a query.
func NewStreamPlan(asked api.Query) (p *StreamPlan, err error) {
	q, err := newQuery(asked)
	if err != nil {
		return nil, err
	} else if q.Matcher == matcher.SuffixArray {
		return nil, result.Refuse("the suffix-array matcher needs an index")
	}
	// No single text needs to give more matches than the offset and the limit together.
	if enough := q.Offset + q.Limit; q.Limit > 0 && enough > 0 && (q.PerDocument == 0 || enough < q.PerDocument) {
		q.PerDocument = enough
	}
	hasLineEnd := slices.ContainsFunc(q.allPatterns(), func(pattern string) bool { return strings.ContainsAny(pattern, "\r\n") })
	p = &StreamPlan{query: q, withinLines: q.mode < fold.Loose && (q.Kind == api.Literal && !hasLineEnd || q.Kind == api.Regexp && !q.Multiline)}
	for _, text := range slices.Concat(q.And, q.Not) {
		condition := q.condition(text)
		condition.PerDocument = 1
		c, err := NewStreamPlan(condition)
		if err != nil {
			return nil, &api.QueryError{Pattern: -1, Err: errors.Unwrap(err)}
		}
		p.conditions = append(p.conditions, c)
	}
	p.plan, err = q.compile()
	return p, err
}

// Name says which algorithms the plan runs.
func (p *StreamPlan) Name() string { return p.plan.Name() }

// Rereads reports whether the plan goes through a text more than once.
func (p *StreamPlan) Rereads() bool { return len(p.conditions) > 0 }

// A StreamSearch runs a plan over one stream after another. It is for one goroutine.
type StreamSearch struct {
	*StreamPlan
	Steps, Bytes int64 // These count what the search has scanned.

	worker     scan.Worker
	collector  collector
	sorter     scan.Sorter
	conditions []*StreamSearch
	counts     *sparseCounts
}

// NewSearch returns a search with buffers of its own.
func (p *StreamPlan) NewSearch() *StreamSearch {
	s := &StreamSearch{StreamPlan: p, counts: newSparseCounts(len(p.Patterns))}
	for _, c := range p.conditions {
		s.conditions = append(s.conditions, c.NewSearch())
	}
	return s
}

// Count counts the whole text. Then it calls emit with each count that is not 0, in the order of patterns.
func (s *StreamSearch) Count(ctx context.Context, text Stream, emit func(pattern int32, count int64) error) (err error) {
	count := func(h scan.Hit) { s.counts.add(h.Pattern, 1) }
	s.worker.CountOnly = len(s.filters()) == 0
	if s.worker.CountOnly {
		err = s.eachStep(ctx, text, func(own position.Span) error {
			defer text.Release(own.To)
			return s.plan.Scan(&s.worker, own, count)
		})
	} else {
		err = s.eachHit(ctx, text, func(hits []scan.Hit, watermark int64) error {
			for _, h := range hits {
				count(h)
			}
			text.Release(watermark)
			return nil
		})
	}
	if err != nil {
		emit = func(int32, int64) error { return nil }
	}
	return cmp.Or(s.counts.drain(emit), err)
}

// Matches calls emit with each match in order. The matches have no Document, page or section.
func (s *StreamSearch) Matches(ctx context.Context, text Stream, emit func(*api.Match) error) error {
	s.worker.CountOnly = false
	d := streamDescriber{text: text}
	var m api.Match
	return s.eachHit(ctx, text, func(hits []scan.Hit, watermark int64) error {
		for _, h := range hits {
			m = api.Match{Pattern: int(h.Pattern), Start: h.Start, End: h.End, Distance: int(h.Distance)}
			if !s.OffsetsOnly {
				if err := d.describe(&m); err != nil {
					return err
				}
			}
			if err := emit(&m); err != nil {
				return err
			}
		}
		if s.OffsetsOnly {
			text.Release(watermark)
			return nil
		}
		return d.pass(watermark)
	})
}

// eachHit calls use with the hits that pass the filters, in order. No later hit starts before the watermark.
func (s *StreamSearch) eachHit(ctx context.Context, text Stream, use func(hits []scan.Hit, watermark int64) error) error {
	filters := s.filters()
	wanted := min(s.PerDocument, math.MaxInt32) * int64(result.AnsweredPatterns(&s.Query))
	var found int64
	pass := func(hits []scan.Hit, own position.Span) error {
		s.sorter.Sort(hits)
		watermark := own.To
		for _, filter := range filters {
			hits, watermark = filter(hits, watermark)
		}
		found += int64(len(hits))
		if own.To == scan.DocumentEnd {
			watermark = 0 // The text has ended, so nothing needs to be released.
		} else if s.Lines && watermark > 0 { // A later hit may select the line that is unfinished here.
			line, err := s.worker.LineAt(watermark - 1)
			if err != nil {
				return err
			}
			watermark = min(watermark, line.From)
		}
		err := use(hits, watermark)
		if err == nil && found == wanted && wanted > 0 && s.PerDocument < math.MaxInt32 {
			return result.ErrEnough
		}
		return err
	}
	err := s.eachStep(ctx, text, func(own position.Span) error { return s.collector.collect(s.plan, &s.worker, own, pass) })
	if err == nil {
		err = pass(nil, position.Span{To: scan.DocumentEnd})
	}
	return result.UnlessEnough(err)
}

// eachStep calls scan for each range of a text in turn, unless the text fails a condition.
func (s *StreamSearch) eachStep(ctx context.Context, text Stream, scan func(own position.Span) error) error {
	for i, c := range s.conditions {
		has := false
		err := c.Count(ctx, text, func(int32, int64) error {
			has = true
			return nil
		})
		if err != nil || has != (i < len(s.And)) {
			return err
		}
	}
	w := &s.worker
	w.Context, w.Text = ctx, text
	w.Forget()
	for from := int64(0); len(s.Patterns) > 0; {
		size, endsLine, err := s.await(text, from)
		if err := cmp.Or(err, ctx.Err()); err != nil || size == 0 {
			return err
		}
		own := position.Span{From: from, To: from + int64(size)}
		w.Bounds = position.Span{To: math.MaxInt64 / 2}
		if endsLine {
			w.Bounds.To = own.To
		}
		s.Steps++
		s.Bytes += own.Size()
		from = own.To
		if err := scan(own); err != nil {
			return err
		}
	}
	return nil
}

// await waits for text at an offset. It returns how much to scan, and whether that ends at a line end, where the
// scan may treat the text as ending.
func (s *StreamSearch) await(text Stream, from int64) (size int, endsLine bool, _ error) {
	for {
		held, err := text.Peek(from, size+1)
		held = held[:min(len(held), StreamStep)]
		if err != nil || len(held) == size || !s.withinLines {
			return len(held), false, err
		}
		if last := bytes.LastIndexByte(held[size:], '\n'); last >= 0 {
			return size + last + 1, true, nil
		}
		size = len(held)
	}
}
