package rank

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// The bounds in this file say, from the bitmaps of the terms alone, what a window that starts in a cell could score.
// A coarse bound is worked out for 64 cells at once, by adding the worth of each term to a bit-sliced counter.
// The few cells that it leaves get a fine bound.

// reach is the most cells in which the hits of one window can start.
const reach = (maxPassage+cellSize-2)/cellSize + 1

// A strip has a bit for each cell of a group, and for those after it.
type strip struct{ own, next uint64 }

// from returns the bits of the cells that a window can reach from one.
func (s strip) from(cell int) uint64 {
	return (s.own>>(cell&63) | s.next<<1<<(^cell&63)) & (1<<reach - 1)
}

// reachingNext returns the cells that are set, and those just before them.
func (s strip) reachingNext() uint64 { return s.own | s.own>>1 | s.next<<63 }

// reaching returns the cells from which a window can reach one that is set.
func (s strip) reaching() uint64 {
	pairs := strip{s.reachingNext(), s.next | s.next>>1}
	return pairs.own | pairs.own>>2 | pairs.next<<62 | pairs.own>>4 | pairs.next<<60
}

// This fails to compile unless reaching covers as many cells as a window can.
const _ uint = 6 - reach

// A group is 64 consecutive cells of a segment, as the terms of a model lie in them.
type group struct {
	model    *model
	location *location
	present  set    // These terms are in the group, or within reach after it.
	starts   uint64 // A window can start in these cells.
	terms    [64]strip

	orders  []order // These are the cells in which a slot may earn points for following an earlier one.
	variety [64 + 8]byte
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

// findOrders works out where each slot may follow an earlier one. Words that follow each other so closely lie in the
// same cell or in the next, unless some cell has hardly a token. If that may be so, anywhere within reach will do.
func (g *group) findOrders(mayBeFar bool) {
	g.orders = g.orders[:0]
	after := func(own strip, earlier set) strip {
		var s strip
		for t := range earlier.all() {
			s = strip{s.own | g.terms[t].own, s.next | g.terms[t].next}
		}
		for n := 0; n == 0 || mayBeFar && n < reach-1; n++ {
			s = strip{s.own | s.own<<1, s.next | s.next<<1 | s.own>>63}
		}
		return strip{own.own & s.own, own.next & s.next}
	}
	for i := range g.model.slots {
		s := &g.model.slots[i]
		if !g.present.has(s.term) || g.present&s.near == 0 {
			continue
		}
		// What is adjacent is near as well, so it adds only the difference.
		if near := after(g.terms[s.term&63], s.near); near != (strip{}) {
			g.orders = append(g.orders, order{near, nearPoints}, order{after(near, s.adjacent), adjacentPoints - nearPoints})
		}
	}
}

// hasThinCell reports whether some cell may have too few tokens to part two words by more than maxLink.
func (g *group) hasThinCell() bool {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	var below uint64
	for at := 0; at < len(g.variety); at += 8 {
		eight := binary.LittleEndian.Uint64(g.variety[at:])
		below |= (eight - maxLink*ones) &^ eight
	}
	return below&highBits != 0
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
	var c counter
	for t := range g.present.all() {
		c.add(g.terms[t].reachingNext(), uint8(g.model.weights[t].best/unit))
	}
	g.findOrders(false)
	for _, o := range g.orders {
		c.add(o.reachingNext(), uint8(o.points/unit))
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
		add(g.terms[t], g.model.weights[t].best)
	}
	for _, o := range g.orders {
		add(o.strip, o.points)
	}
	return cells & g.starts
}

// lanes spreads four bits out, to sixteen bits each.
func lanes(bits uint64) uint64 { return bits & 15 * 0x0000200040008001 & 0x0001000100010001 }

// bound returns the most cells that a window from one cell can span and still score a threshold, by the fine bound.
// That is 0 if no window can. It also returns the terms within reach.
//
// A window that spans more cells has more terms, but they are worth less, since the cells that it spans whole
// have tokens that are no hits. There are at least as many of those as the cell's variety exceeds the hits'.
func (g *group) bound(cell int, threshold points) (cells int, terms set) {
	var sums, rarest, bonuses [8]points // Each has what is first met so many cells on.
	var hitVariety uint64               // This has a lane for each cell that can lie inside a window.
	for t := range g.present.all() {
		at := g.terms[t].from(cell)
		first, best := bits.TrailingZeros64(at|1<<reach)&7, g.model.weights[t].best
		sums[first] += best
		rarest[first] = max(rarest[first], best)
		hitVariety += lanes(at>>1) * g.location.keys[t]
		terms |= set(min(at, 1)) << t
	}
	for _, o := range g.orders {
		bonuses[bits.TrailingZeros64(o.from(cell)|1<<reach)&7] += o.points
	}
	soFar := upperBound{bonuses: repeatPoints}
	var sum points
	gap := 0
	for n := range reach {
		if n >= 2 {
			gap += max(int(g.variety[cell+n-1])-int(uint16(hitVariety>>(16*(n-2)))), 0)
		}
		sum += sums[n]
		soFar.rarest = max(soFar.rarest, rarest[n])
		soFar.others = sum - soFar.rarest
		soFar.bonuses += bonuses[n]
		if soFar.reaches(gap, threshold) {
			cells = n + 1
		}
	}
	return cells, terms
}
