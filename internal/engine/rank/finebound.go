package rank

import "math/bits"

// A fineBound bounds the windows that start in one cell of a group. Unlike the coarse bound, it knows that a window
// which spans more cells has more terms, but that they are worth less, since the cells that it spans whole have
// tokens that are no hits. A cell's variety is how many different tokens it has. Less the different tokens that
// could be hits, that is a lower bound on those that are not.
type fineBound struct {
	terms, orders []reward
	variety       [64 + reach]byte
}

// A reward is some points that a term or an order may earn in some cells.
type reward struct {
	cells  halvedStrip
	points points
	once   points // This is what one hit of the term may earn.
	keys   uint16 // So many different tokens can be hits of the term.
	term   uint8
}

// A halvedStrip is a strip from its first cell, and from its middle. One of the two has all that a window can reach.
type halvedStrip struct{ first, second uint64 }

func (s strip) halved() halvedStrip { return halvedStrip{s.own, s.own>>32 | s.next<<32} }

// from returns the bits of the cells that a window can reach from one.
func (s halvedStrip) from(cell int) uint64 {
	half := s.first
	if cell >= 32 {
		half = s.second
	}
	return half >> (cell & 31) & (1<<reach - 1)
}

// cellsInReach describes each set of the cells that a window can reach from one.
var cellsInReach = func() (table [1 << reach]struct {
	first  uint8  // This is reach if the set is empty.
	inside uint64 // This has a lane of 16 bits for each cell that can lie inside a window, which is 1 if the set has it.
}) {
	for cells := range table {
		table[cells].first = uint8(bits.TrailingZeros(uint(cells) | 1<<reach))
		for lane := range reach - 2 {
			table[cells].inside |= uint64(cells>>(lane+1)&1) << (16 * lane)
		}
	}
	return table
}()

// load takes the terms and the orders of a group. The caller fills in the variety.
func (b *fineBound) load(g *group) {
	b.terms, b.orders = b.terms[:0], b.orders[:0]
	for t := range g.present.all() {
		b.terms = append(b.terms, reward{g.terms[t].halved(), g.model.weights[t].most, g.model.weights[t].best, uint16(g.location.keys[t]), uint8(t)})
	}
	for _, o := range g.orders {
		b.orders = append(b.orders, reward{cells: o.halved(), points: o.points})
	}
}

// longestSpan returns the most cells that a window from one cell can span and still score a threshold, or 0 if no window can.
func (b *fineBound) longestSpan(cell int, threshold points) (cells int) {
	var sums, rarest, bonuses [8]points // Each has what is first met so many cells on.
	var hitVariety uint64
	for i := range b.terms {
		t := &b.terms[i]
		at := &cellsInReach[t.cells.from(cell)]
		first := at.first & 7
		sums[first] += t.points
		rarest[first] = max(rarest[first], t.once)
		hitVariety += at.inside * uint64(t.keys)
	}
	for i := range b.orders {
		o := &b.orders[i]
		bonuses[cellsInReach[o.cells.from(cell)].first&7] += o.points
	}
	soFar := upperBound{bonuses: repeatPoints}
	var sum points
	gap := 0
	for n := range reach {
		if n >= 2 {
			gap += max(int(b.variety[cell+n-1])-int(uint16(hitVariety)), 0)
			hitVariety >>= 16
		}
		sum += sums[n]
		soFar.rarest = max(soFar.rarest, rarest[n])
		soFar.others = sum - soFar.rarest
		soFar.bonuses += bonuses[n]
		if soFar.reaches(gap, threshold) {
			cells = n + 1
		}
	}
	return cells
}

// termsFrom returns the terms within reach of a cell.
func (b *fineBound) termsFrom(cell int) (terms set) {
	for i := range b.terms {
		terms |= set(min(b.terms[i].cells.from(cell), 1)) << (b.terms[i].term & 63)
	}
	return terms
}
