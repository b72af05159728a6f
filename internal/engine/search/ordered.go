package search

import (
	"context"
	"slices"
	"sync"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/segment"
)

// needsOrder reports whether a hit can be kept or dropped because of other hits.
func (s *search) needsOrder() bool { return s.Offset > 0 || s.Limit > 0 || len(s.filters()) > 0 }

// inOrder runs the tasks and calls use, in this goroutine, with the groups that remain
// after the filters, the offset and the limit.
func (s *search) inOrder(ctx context.Context, use func(group) error) error {
	stage := &finalStage{search: s, use: use, pager: result.NewPager(&s.Query)}
	spare := sync.Pool{New: func() any { return new(bundle) }}
	err := fanout.Ordered(ctx, len(s.workers), len(s.tasks), func(worker, task int, send func(*bundle) error) error {
		b, _ := spare.Get().(*bundle)
		err := s.eachGroup(ctx, &s.workers[worker], task, true, func(g group) error {
			b.add(g)
			// Under a limit, these hits may be all that are wanted.
			if len(b.hits) < maxBundle && (s.Limit == 0 || int64(len(b.hits)) < s.Limit) {
				return nil
			}
			full := b
			b, _ = spare.Get().(*bundle)
			return send(full)
		})
		if err != nil {
			return err
		}
		return send(b)
	}, func(b *bundle) error {
		defer func() {
			b.groups, b.hits = b.groups[:0], b.hits[:0]
			spare.Put(b)
		}()
		for _, g := range b.groups {
			if err := stage.push(g); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		err = stage.push(group{}) // This group belongs to no document, and so ends the last one.
	}
	return result.UnlessEnough(err)
}

// maxBundle is enough hits for most tasks, so that a worker can finish one without waiting for its turn.
const maxBundle = 16 << 10

// A bundle carries groups from a worker to the final stage, and owns their hits.
type bundle struct {
	groups []group
	hits   []scan.Hit
}

func (b *bundle) add(g group) {
	b.hits = append(b.hits, g.hits...)
	g.hits = slices.Clip(b.hits[len(b.hits)-len(g.hits):])
	b.groups = append(b.groups, g)
}

// A finalStage makes the decisions that need hits in order.
type finalStage struct {
	*search
	use func(group) error

	current segment.DocumentID
	active  []scan.Filter // These are the filters of the current document.
	pager   *result.Pager
}

// push takes the next group. If the group begins a document, the filters of the last document first release the
// hits that they have held back.
func (f *finalStage) push(g group) error {
	if g.DocumentID != f.current {
		if err := f.pass(group{DocumentID: f.current, watermark: scan.DocumentEnd}); err != nil {
			return err
		}
		f.current = g.DocumentID
		f.active = f.filters()
	}
	return f.pass(g)
}

func (f *finalStage) pass(g group) error {
	for _, filter := range f.active {
		g.hits, g.watermark = filter(g.hits, g.watermark)
	}
	kept := g.hits[:0]
	for _, h := range g.hits {
		if f.pager.Take(int(h.Pattern), 1) > 0 {
			kept = append(kept, h)
		}
	}
	if len(kept) > 0 {
		g.hits = kept
		if err := f.use(g); err != nil {
			return err
		}
	}
	return f.pager.Err()
}
