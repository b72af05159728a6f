package rank

import (
	"math/bits"

	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/sieve"
)

// pointsPerLevel says how finely blocks are sorted by their upper bounds. A level is a bound in these units. The
// highest score of 64 terms still has a level that fits 16 bits.
const pointsPerLevel = 64

// A visit is the part of one block that is in one extent.
type visit struct{ extent, block int32 }

// A schedule lists the visits that could find something, the most promising first.
type schedule struct {
	visits []visit
	// levels has the level of each block. No window that starts in the block scores more.
	levels map[*segment.Segment][]uint16
}

// newSchedule sorts the blocks of the extents by level, and the blocks of one level by path.
func (j *job) newSchedule(m *model, extents []catalog.Extent) schedule {
	s := schedule{levels: map[*segment.Segment][]uint16{}}
	eachExtent := func(use func(extent int32, first int64, levels []uint16)) {
		for i, x := range extents {
			if s.levels[x.Segment] == nil {
				s.levels[x.Segment] = m.levels(j.candidates[x.Segment])
			}
			first := x.From / sieve.BlockSize
			use(int32(i), first, s.levels[x.Segment][first:(x.To+sieve.BlockSize-1)/sieve.BlockSize])
		}
	}
	// This is a counting sort. Rounding up adds at most one level for each term and slot.
	next := make([]int32, int(m.upperBound(1<<len(m.terms)-1).at(0))/pointsPerLevel+len(m.terms)+2*len(m.slots)+2)
	eachExtent(func(_ int32, _ int64, levels []uint16) {
		for _, level := range levels {
			next[level]++
		}
	})
	var total int32
	for level := len(next) - 1; level > 0; level-- {
		count := next[level]
		next[level] = total
		total += count
	}
	s.visits = make([]visit, total)
	eachExtent(func(extent int32, first int64, levels []uint16) {
		for i, level := range levels {
			if level > 0 {
				s.visits[next[level]] = visit{extent, int32(first) + int32(i)}
				next[level]++
			}
		}
	})
	return s
}

// levels returns the level of each block of a segment: the upper bound for the terms that the block or the next
// one may hold, less repeatPoints, rounded up. The level is 0 where no window can start.
func (m *model) levels(candidates []sieve.Blocks) []uint16 {
	levels := make([]uint16, 64*len(candidates[0]))
	reached := make([]uint64, len(m.terms))
	for word := range candidates[0] {
		var starts uint64 // These are the blocks in which some term may start.
		for t, blocks := range candidates {
			reached[t] = blocks[word] | blocks[word]>>1
			if word+1 < len(blocks) {
				reached[t] |= blocks[word+1] << 63
			}
			if !m.excluded.has(t) {
				starts |= blocks[word]
			}
		}
		anyOf := func(terms set) (blocks uint64) {
			for ; terms != 0; terms &= terms - 1 {
				blocks |= reached[bits.TrailingZeros64(uint64(terms))]
			}
			return blocks
		}
		for rest := m.required; rest != 0; rest &= rest - 1 {
			starts &= anyOf(rest & -rest)
		}
		own := (*[64]uint16)(levels[64*word:])
		raise := func(blocks uint64, p points) {
			step := uint16((p + pointsPerLevel - 1) / pointsPerLevel)
			for blocks &= starts; blocks != 0; blocks &= blocks - 1 {
				own[bits.TrailingZeros64(blocks)&63] += step
			}
		}
		for t := range m.terms {
			if !m.excluded.has(t) {
				raise(reached[t], m.weights[t].best)
			}
		}
		for _, s := range m.slots {
			raise(reached[s.term]&anyOf(s.adjacent), adjacentPoints)
			raise(reached[s.term]&anyOf(s.near)&^anyOf(s.adjacent), nearPoints)
		}
	}
	return levels
}

// admitted returns the terms that may start in a block.
func admitted(candidates []sieve.Blocks, block int) (terms set) {
	for t, blocks := range candidates {
		if block/64 < len(blocks) {
			terms |= set(blocks[block/64]>>(block%64)&1) << t
		}
	}
	return terms
}
