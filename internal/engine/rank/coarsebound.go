package rank

import (
	"math"
	"math/bits"
	"slices"

	"github.com/concord-search/concord/internal/format/wordindex"
)

// The coarse bound says, from the bitmaps of the terms alone, what a window that starts in a cell could score.
// It is worked out for 64 cells at once, by adding the worth of each term to a bit-sliced counter.
// The few cells that it leaves get a fine bound (finebound.go).

// reach is the most cells in which the hits of one window can start.
const reach = (maxPassage+cellSize-2)/cellSize + 1

// A strip has a bit for each cell of a group, and for those after it.
type strip struct{ own, next uint64 }

// reachingNext returns the cells that are set, and those just before them.
func (s strip) reachingNext() uint64 { return s.own | s.own>>1 | s.next<<63 }

// reaching returns the cells from which a window can reach one that is set.
func (s strip) reaching() uint64 {
	pairs := strip{s.reachingNext(), s.next | s.next>>1}
	return pairs.own | pairs.own>>2 | pairs.next<<62 | pairs.own>>4 | pairs.next<<60
}

// reached returns the cells that a window can reach from one that is set.
func (s strip) reached() strip {
	for range reach - 1 {
		s = strip{s.own | s.own<<1, s.next | s.next<<1 | s.own>>63}
	}
	return s
}

func (s strip) and(other strip) strip { return strip{s.own & other.own, s.next & other.next} }

// This fails to compile unless reaching covers as many cells as a window can.
const _ uint = 6 - reach

// A group is 64 consecutive cells of a segment, as the terms of a model lie in them.
type group struct {
	model    *model
	location *location
	present  set    // These terms are in the group, or within reach after it.
	starts   uint64 // A window can start in these cells.
	terms    [64]strip

	orders []order // These are the cells in which a slot may earn points for following an earlier one.
}

// An order is some points that may be earned in some cells.
type order struct {
	strip
	points points
}

// load looks at word i of the bitmaps. A window must start in one of the cells of allowed.
func (g *group) load(m *model, l *location, i int, allowed uint64) {
	g.model, g.location = m, l
	g.present, g.starts = 0, 0
	for t, cells := range l.cells {
		s := strip{cells[i], cells[i+1] & (1<<(reach-1) - 1)}
		if m.excluded.has(t) {
			s = strip{}
		}
		g.terms[t&63] = s
		g.starts |= s.own
		g.present |= set(min(s.own|s.next, 1)) << (t & 63)
	}
	g.starts &= allowed
	for t := range m.required.all() {
		g.starts &= g.terms[t].reaching()
	}
}

// findOrders works out where each slot may follow an earlier one. Where hits have their leads, the two share a cell.
// Elsewhere the earlier may be anywhere within reach.
func (g *group) findOrders(hasLeads bool) {
	g.orders = g.orders[:0]
	for i := range g.model.slots {
		s := &g.model.slots[i]
		if !g.present.has(s.term) || g.present&s.near == 0 {
			continue
		}
		own, adjacent, near := g.terms[s.term&63], g.anyOf(s.adjacent), g.anyOf(s.near)
		if !hasLeads {
			adjacent, near = adjacent.reached(), near.reached()
		}
		// What is adjacent is near as well, so it adds only the difference.
		if near = near.and(own); near != (strip{}) {
			g.orders = append(g.orders, order{near, nearPoints}, order{adjacent.and(own), adjacentPoints - nearPoints})
		}
	}
}

// This fails to compile if a link can reach further back than a lead.
const _ uint = wordindex.Lead - maxLink

// anyOf returns the cells that have any of some terms.
func (g *group) anyOf(terms set) (s strip) {
	for t := range terms.all() {
		s = strip{s.own | g.terms[t].own, s.next | g.terms[t].next}
	}
	return s
}

// A counter holds a number for each of 64 cells. Word n has bit n of all of them.
type counter [8]uint64

// add adds an amount to the numbers of some cells, and returns the cells whose numbers have overflowed.
func (c *counter) add(cells uint64, amount uint8) (carry uint64) {
	for n := bits.TrailingZeros8(amount); n < len(c); n++ {
		added := cells & -uint64(amount>>(n&7)&1)
		sum := c[n] ^ added
		c[n], carry = sum^carry, c[n]&added|sum&carry
	}
	return carry
}

// greatest returns the greatest number that any of some cells has, and the cells that have it.
func (c *counter) greatest(cells uint64) (number uint8, at uint64) {
	for _, bit := range slices.Backward(c[:]) {
		number <<= 1
		if cells&bit != 0 {
			number, cells = number|1, cells&bit
		}
	}
	return number, cells
}

// promise returns a guess, from 0 to 255, at the best score in the group, and the cell in which that window would
// start. It goes by pairs of cells, since good windows are mostly short. unit is what one step of the guess stands for.
func (g *group) promise(unit points) (level uint8, cell int) {
	if g.present&(g.present-1) == 0 { // Most groups have only one of some rare words.
		return uint8(g.model.weights[bits.TrailingZeros64(uint64(g.present))].best / unit), bits.TrailingZeros64(g.starts)
	}
	var c counter
	for t := range g.present.all() {
		c.add(g.terms[t].reachingNext(), uint8(g.model.weights[t].best/unit))
	}
	g.findOrders(true)
	for _, o := range g.orders {
		if o.points == nearPoints { // One order for each slot is enough for a guess.
			c.add(o.reachingNext(), uint8((nearPoints+adjacentPoints)/2/unit))
		}
	}
	level, cells := c.greatest(g.starts)
	return level, bits.TrailingZeros64(cells)
}

// mayReach returns the cells whose coarse bound is at least a threshold.
func (g *group) mayReach(threshold points) (cells uint64) {
	const overflow points = 1 << len(counter{})
	needed := threshold - repeatPoints
	if needed <= 0 {
		return g.starts
	}
	// The counter starts so high that it overflows at the threshold. Amounts are rounded up.
	unit := (needed + overflow - 1) / overflow
	var c counter
	c.add(math.MaxUint64, uint8(overflow-(needed+unit-1)/unit))
	add := func(s strip, worth points) {
		if amount := (worth + unit - 1) / unit; amount >= overflow {
			cells |= s.reaching()
		} else {
			cells |= c.add(s.reaching(), uint8(amount))
		}
	}
	for t := range g.present.all() {
		add(g.terms[t], g.model.weights[t].most)
	}
	for _, o := range g.orders {
		add(o.strip, o.points)
	}
	return cells & g.starts
}
