// Package cascade finds many patterns at once, in two ways. A [Sampler] filters the text by a few
// bytes of each pattern, and is the quicker. A [Cascade] takes even the shortest patterns: it
// follows their trie from every position of the text together.
//
// A level is a prefix length. At each level, every position that is still alive takes up
// to eight more bytes into its hash, and looks that up in a table of flags: may a pattern end
// here, and may one go on? Those loops have no branch that depends on the text and no load
// that waits for another, which an automaton cannot offer. Bytes are compared only where a
// pattern seems to end.
//
// Text that keeps most positions alive through many levels goes to a [Fallback], so the time
// stays linear.
package cascade

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"
)

// The flags of a prefix.
const (
	goesOn   = 1 // Some longer pattern starts with the prefix.
	endsHere = 2 // The prefix is a whole pattern.
)

const (
	// Stride is how many positions go through the levels together. The state of those that
	// stay alive then fits the first-level cache.
	Stride = 4096
	// maxStepsPerByte is the work for each byte of text beyond which the fallback is cheaper.
	maxStepsPerByte = 24
	// hashBase is odd and has no short pattern in its bits, so every byte stirs the whole hash.
	hashBase = 0x9E3779B97F4A7C15
)

// An outline is the first and last eight bytes of a pattern, with its length. That is all
// there is to compare for most patterns, and it lies in one place in memory.
type outline struct {
	head, tail uint64
	size       int
}

// A flagTable gives the flags of a prefix by the top bits of its hash. Prefixes may share a
// slot, so a flag only says "perhaps".
type flagTable struct {
	flags []byte // There are three spare bytes, since a vector kernel reads four at a time.
	shift uint
}

func newFlagTable(slots int) flagTable {
	width := min(max(bits.Len(uint(slots)), 12), 26)
	return flagTable{flags: make([]byte, 1<<width+3), shift: uint(64 - width)}
}

// New compiles patterns, which it keeps. They must be distinct and not empty. It calls
// newFallback at most once, and only if some text needs it.
func New(patterns [][]byte, newFallback func() Fallback) *Cascade {
	c := &Cascade{
		patterns: patterns,
		outlines: make([]outline, len(patterns)),
		levels:   levelsFor(patterns),
		ends:     NewHashTable(len(patterns), 4),
		fallback: sync.OnceValue(newFallback),
		waves:    sync.Pool{New: func() any { return new(wave) }},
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
		table := c.first
		hash := uint64(0)
		depth := 0
		for _, level := range c.levels {
			hash = mix(hash, padded[depth:], byteMask(level-depth))
			if level == len(pattern) {
				table.flags[hash>>table.shift] |= endsHere
				break
			}
			table.flags[hash>>table.shift] |= goesOn
			table = c.deeper
			depth = level
		}
		c.ends.Add(hash, i)
		c.outlines[i] = outline{binary.LittleEndian.Uint64(padded), binary.LittleEndian.Uint64(padded[max(len(pattern)-8, 0):]), len(pattern)}
	}
	return c
}

// String names the algorithm in the statistics of a search.
func (*Cascade) String() string { return "cascade" }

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

// Each calls yield for each occurrence of each pattern in text, in no particular order.
func (c *Cascade) Each(text []byte, yield func(pattern, start int)) { c.EachOutside(text, nil, yield) }

// EachOutside is like Each, but may skip an occurrence if the byte before or
// after it has its bit set in inner. A search for whole words sets the bits of
// the bytes inside words. Unless it is nil, inner has a uint64 for every 64
// bytes of text, and one more.
func (c *Cascade) EachOutside(text []byte, inner []uint64, yield func(pattern, start int)) {
	w, _ := c.waves.Get().(*wave)
	defer c.waves.Put(w)
	reach := Stride + c.levels[len(c.levels)-1] + 8
	steps := 0
	for base := 0; base < len(text); base += Stride {
		rest := text[base:]
		if steps > maxStepsPerByte*(base+Stride) {
			c.fallback().Each(rest, func(pattern, start int) { yield(pattern, base+start) })
			return
		}
		padded := rest
		if len(rest) < reach {
			w.text = append(append(w.text[:0], rest...), make([]byte, reach-len(rest))...)
			padded = w.text
		}
		var alive int
		if count := min(Stride, len(rest)); inner == nil {
			alive = w.begin(padded, count, c.first, byteMask(c.levels[0]))
		} else {
			alive = w.beginOutside(inner, base, count)
		}
		clear(w.hash[:alive])
		table := c.first
		depth := 0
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
			table = c.deeper
			depth = level
		}
	}
}

// verify compares bytes where the wave says that a pattern of length level may
// end, and yields the true occurrences in text[:size].
func (c *Cascade) verify(w *wave, endings int, text []byte, size, level, base int, yield func(pattern, start int)) {
	headMask := byteMask(min(level, 8))
	tailAt := max(level-8, 0)
	for i, at := range w.ending[:endings] {
		here := text[at:]
		want := outline{binary.LittleEndian.Uint64(here) & headMask, binary.LittleEndian.Uint64(here[tailAt:]) & headMask, level}
		for pattern := range c.ends.Candidates(w.endsHash[i]) {
			if c.outlines[pattern] == want && int(at)+level <= size && (level <= 16 || bytes.HasPrefix(here, c.patterns[pattern])) {
				yield(pattern, base+int(at))
				break
			}
		}
	}
}

// A Cascade is a compiled batch of distinct patterns. It is safe for concurrent use.
type Cascade struct {
	patterns [][]byte
	outlines []outline
	levels   []int
	first    flagTable // The flags for levels[0], which every position consults.
	deeper   flagTable // The flags for all other levels.
	ends     HashTable // This maps the hash of a whole pattern to its number.
	fallback func() Fallback
	waves    sync.Pool
}

// A Fallback finds the same patterns in linear time.
type Fallback interface {
	Each(text []byte, yield func(pattern, start int))
}
