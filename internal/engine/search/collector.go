package search

import (
	"cmp"
	"math"

	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/text/position"
)

// MaxHits bounds the hits that are held for one range. It is more than the longest
// portion has positions, so a single literal pattern never reaches it.
const MaxHits = 300 << 10

// A collector gathers the hits of one range at a time. It is for one goroutine.
type collector struct {
	hits []scan.Hit
	room int // This is the most hits to hold for the current range.
	add  func(scan.Hit)
}

// collect passes on the hits of a range, in no order. If there are too many to hold, as when
// thousands of patterns match at every position, it starts again on smaller ranges.
func (c *collector) collect(plan scan.Plan, w *scan.Worker, own position.Span, use func([]scan.Hit, position.Span) error) error {
	const parts = 16
	if c.add == nil {
		c.add = func(h scan.Hit) {
			if len(c.hits) < c.room {
				c.hits = append(c.hits, h)
			}
		}
	}
	c.hits = c.hits[:0]
	c.room = MaxHits
	if own.Size() == 1 {
		c.room = math.MaxInt
	}
	if err := cmp.Or(w.Context.Err(), plan.Scan(w, own, c.add)); err != nil {
		return err
	}
	if len(c.hits) < c.room {
		return use(c.hits, own)
	}
	for from, step := own.From, (own.Size()+parts-1)/parts; from < own.To; from += step {
		if err := c.collect(plan, w, own.Clamp(from, from+step), use); err != nil {
			return err
		}
	}
	return nil
}
