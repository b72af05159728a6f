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

	stride     = 2048 // positions walked together: their state stays in the first-level cache
	stepBudget = 24   // steps for each byte of text beyond which the automaton is cheaper
)

type flagTable struct {
	flags []byte
	shift uint
}

func newFlagTable(slots int) flagTable {
	width := min(max(bits.Len(uint(slots)), 12), 26)
	return flagTable{flags: make([]byte, 1<<width), shift: uint(64 - width)}
}

// A walk is the state of the positions of one stride.
type walk struct {
	text           []byte // the stride and what follows it, padded so that any load is in range
	alive, ending  [stride]uint16
	hash, endsHash [stride]uint64
}

func newCascade(patterns [][]byte) *cascade {
	c := &cascade{
		patterns: patterns,
		levels:   levelsFor(patterns),
		ends:     newHashTable(len(patterns), 2),
		linear:   sync.OnceValue(func() *ahoCorasick { return newAhoCorasick(patterns, denseCells) }),
		scratch:  sync.Pool{New: func() any { return new(walk) }},
	}
	nodes := 0
	for _, pattern := range patterns {
		depth, _ := slices.BinarySearch(c.levels, len(pattern))
		nodes += depth
	}
	c.first, c.deeper = newFlagTable(16*len(patterns)), newFlagTable(4*nodes)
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

func (c *cascade) Each(text []byte, yield func(pattern, start int)) {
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
		alive := w.begin(padded, min(stride, len(rest)), c.first, byteMask(c.levels[0]))
		table, depth := c.first, 0
		for _, level := range c.levels {
			if alive == 0 || level > len(rest) {
				break
			}
			steps += alive
			var ending int
			alive, ending = w.advance(padded[depth:], alive, table, byteMask(level-depth))
			for i, at := range w.ending[:ending] {
				for pattern := range c.ends.candidates(w.endsHash[i]) {
					if len(c.patterns[pattern]) == level && bytes.HasPrefix(rest[at:], c.patterns[pattern]) {
						yield(pattern, base+int(at))
					}
				}
			}
			steps += ending * level / 32
			table, depth = c.deeper, level
		}
	}
}

// begin lists the positions below count at which some pattern may start.
func (w *walk) begin(text []byte, count int, table flagTable, mask uint64) (alive int) {
	window := (*[stride + 8]byte)(text)
	flags, shift := table.flags, table.shift&63
	for at := range min(count, stride) {
		flag := flags[mix(0, window[at:at+8], mask)>>shift]
		w.alive[alive&(stride-1)] = uint16(at)
		alive += int(flag+3) >> 2
	}
	clear(w.hash[:alive])
	return alive
}

// advance takes the live positions one level on. It keeps those that may go
// further, and lists those at which a pattern may end.
func (w *walk) advance(text []byte, count int, table flagTable, mask uint64) (alive, ending int) {
	window := (*[stride + 8]byte)(text)
	flags, shift := table.flags, table.shift&63
	for i := range min(count, stride) {
		at := w.alive[i] & (stride - 1)
		hash := mix(w.hash[i], window[at:at+8], mask)
		flag := int(flags[hash>>shift])
		w.alive[alive&(stride-1)], w.hash[alive&(stride-1)] = at, hash
		w.ending[ending&(stride-1)], w.endsHash[ending&(stride-1)] = at, hash
		alive += flag & goesOn
		ending += flag / endsHere
	}
	return alive, ending
}
