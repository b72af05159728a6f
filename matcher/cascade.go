package matcher

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"
)

// cascade finds many patterns by walking their trie from every position of the
// text at once, breadth first and by hash.
//
// A level is a prefix length. At each level every surviving position takes up to
// eight more bytes into its hash and looks that up in a table of flags: does a
// pattern end here, does one go on? Those loops have no branch that depends on
// the text and no load that waits for another, which is what an automaton cannot
// offer. Bytes are compared only where a pattern seems to end.
//
// Text that keeps most positions alive through many levels goes to Aho-Corasick.
type cascade struct {
	patterns [][]byte
	outlines []outline
	levels   []int
	first    flagTable // for levels[0], which every position consults
	deeper   flagTable // for all other levels
	ends     hashTable
	linear   func() *ahoCorasick
	scratch  sync.Pool
}

const (
	goesOn   = 1
	endsHere = 2

	stride     = 4096 // positions walked together: the state of those that live stays in the first-level cache
	stepBudget = 24   // steps for each byte of text beyond which the automaton is cheaper
)

// An outline is the first and last eight bytes of a pattern and its length: all there
// is to know of most, in one place in memory.
type outline struct {
	head, tail uint64
	size       int
}

type flagTable struct {
	flags []byte // and three more, since a vector kernel reads four at a time
	shift uint
}

func newFlagTable(slots int) flagTable {
	width := min(max(bits.Len(uint(slots)), 12), 26)
	return flagTable{flags: make([]byte, 1<<width+3), shift: uint(64 - width)}
}

func newCascade(patterns [][]byte) *cascade {
	c := &cascade{
		patterns: patterns,
		outlines: make([]outline, len(patterns)),
		levels:   levelsFor(patterns),
		ends:     newHashTable(len(patterns), 4),
		linear:   sync.OnceValue(func() *ahoCorasick { return newAhoCorasick(patterns, denseCells) }),
		scratch:  sync.Pool{New: func() any { return new(walk) }},
	}
	nodes := 0
	for _, pattern := range patterns {
		depth, _ := slices.BinarySearch(c.levels, len(pattern))
		nodes += depth
	}
	c.first, c.deeper = newFlagTable(16*len(patterns)), newFlagTable(6*nodes)
	var padded []byte
	for i, pattern := range patterns {
		padded = append(append(padded[:0], pattern...), make([]byte, 8)...)
		table, hash, depth := c.first, uint64(0), 0
		for _, level := range c.levels {
			hash = mix(hash, padded[depth:], byteMask(level-depth))
			if level == len(pattern) {
				table.flags[hash>>table.shift] |= endsHere
				break
			}
			table.flags[hash>>table.shift] |= goesOn
			table, depth = c.deeper, level
		}
		c.ends.add(hash, i)
		c.outlines[i] = outline{binary.LittleEndian.Uint64(padded), binary.LittleEndian.Uint64(padded[max(len(pattern)-8, 0):]), len(pattern)}
	}
	return c
}

// String names it in the statistics of a search.
func (*cascade) String() string { return "cascade" }

// levelsFor returns every pattern length, and enough others to keep steps to eight bytes.
func levelsFor(patterns [][]byte) []int {
	sizes := make([]int, len(patterns))
	for i, pattern := range patterns {
		sizes[i] = len(pattern)
	}
	slices.Sort(sizes)
	var levels []int
	depth := 0
	for _, size := range sizes {
		for depth < size {
			depth = min(depth+8, size)
			levels = append(levels, depth)
		}
	}
	return levels
}

func byteMask(n int) uint64 { return ^uint64(0) >> (64 - 8*n) }

func mix(hash uint64, text []byte, mask uint64) uint64 {
	return (bits.RotateLeft64(hash, 29) ^ binary.LittleEndian.Uint64(text)&mask) * hashBase
}

func (c *cascade) Each(text []byte, yield func(pattern, start int)) { c.EachOutside(text, nil, yield) }

// EachOutside is Each, but may pass over an occurrence if the byte before or after it has
// its bit set in inner. That serves a search for whole words. Unless it is nil, inner
// has a word for every 64 bytes and one more.
func (c *cascade) EachOutside(text []byte, inner []uint64, yield func(pattern, start int)) {
	w, _ := c.scratch.Get().(*walk)
	defer c.scratch.Put(w)
	reach := stride + c.levels[len(c.levels)-1] + 8
	steps := 0
	for base := 0; base < len(text); base += stride {
		rest := text[base:]
		if steps > stepBudget*(base+stride) {
			c.linear().Each(rest, func(pattern, start int) { yield(pattern, base+start) })
			return
		}
		padded := rest
		if len(rest) < reach {
			w.text = append(append(w.text[:0], rest...), make([]byte, reach-len(rest))...)
			padded = w.text
		}
		var alive int
		if count := min(stride, len(rest)); inner == nil {
			alive = w.begin(padded, count, c.first, byteMask(c.levels[0]))
		} else {
			alive = w.beginOutside(inner, base, count)
		}
		clear(w.hash[:alive])
		table, depth := c.first, 0
		for _, level := range c.levels {
			if alive == 0 || level > len(rest) {
				break
			}
			steps += alive
			var ending int
			alive, ending = w.advance(padded[depth:], alive, table, byteMask(level-depth))
			if inner != nil {
				ending = w.endOutside(inner, base+level, ending)
			}
			c.verify(w, ending, padded, len(rest), level, base, yield)
			steps += ending * level / 32
			table, depth = c.deeper, level
		}
	}
}

// verify yields those of the endings at a level that are occurrences in text[:size].
func (c *cascade) verify(w *walk, endings int, text []byte, size, level, base int, yield func(pattern, start int)) {
	headMask, tailAt := byteMask(min(level, 8)), max(level-8, 0)
	for i, at := range w.ending[:endings] {
		here := text[at:]
		want := outline{binary.LittleEndian.Uint64(here) & headMask, binary.LittleEndian.Uint64(here[tailAt:]) & headMask, level}
		for pattern := range c.ends.candidates(w.endsHash[i]) {
			if c.outlines[pattern] == want && int(at)+level <= size && (level <= 16 || bytes.HasPrefix(here, c.patterns[pattern])) {
				yield(pattern, base+int(at))
				break
			}
		}
	}
}
