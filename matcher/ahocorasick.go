package matcher

import (
	"bytes"
	"slices"
)

// denseCells bounds the transition table at 16 MiB.
const denseCells = 4 << 20

// ahoCorasick is the automaton of Aho and Corasick (1975): the trie of the
// patterns, with a failure link from each state to its longest proper suffix
// that is also in the trie.
//
// States are numbered breadth first from the root, 0. A text spends nearly all its
// time in shallow states, so only those get a full row of transitions, and
// memory stays in proportion to the patterns.
type ahoCorasick struct {
	patterns [][]byte
	label    []byte  // label[s] is the byte that leads into s.
	children []int32 // The children of s are the states from children[s] up to children[s+1].
	fail     []int32
	pattern  []int32 // pattern[s] is the pattern that s spells, or -1.
	output   []int32 // output[s] is the longest suffix of s, or s itself, that spells a pattern, or else 0.

	class       [256]int32 // Bytes that are in no pattern share class 0.
	classes     int32
	dense       []int32 // dense[s*classes+class[b]] follows s on b, for s < denseStates.
	denseStates int32
}

func newAhoCorasick(patterns [][]byte, cells int) *ahoCorasick {
	a := &ahoCorasick{patterns: patterns, classes: 1}
	a.buildTrie()
	for _, b := range a.label[1:] {
		if a.class[b] == 0 {
			a.class[b] = a.classes
			a.classes++
		}
	}
	a.link(max(1, min(len(a.label), cells/int(a.classes))))
	return a
}

// buildTrie builds the trie level by level. It sorts the patterns first, so
// that those below one state lie side by side.
func (a *ahoCorasick) buildTrie() {
	sorted := make([]int32, len(a.patterns))
	for i := range sorted {
		sorted[i] = int32(i)
	}
	slices.SortFunc(sorted, func(i, j int32) int { return bytes.Compare(a.patterns[i], a.patterns[j]) })

	a.label = []byte{0}
	for depth, level := 0, [][]int32{sorted}; len(level) > 0; depth++ {
		var deeper [][]int32
		for _, below := range level {
			a.children = append(a.children, int32(len(a.label)))
			spelled := int32(-1)
			if len(below) > 0 && len(a.patterns[below[0]]) == depth {
				spelled, below = below[0], below[1:]
			}
			a.pattern = append(a.pattern, spelled)
			for len(below) > 0 {
				b := a.patterns[below[0]][depth]
				n := 1
				for n < len(below) && a.patterns[below[n]][depth] == b {
					n++
				}
				a.label = append(a.label, b)
				deeper = append(deeper, below[:n])
				below = below[n:]
			}
		}
		level = deeper
	}
	a.children = append(a.children, int32(len(a.label)))
}

// link fills in the failure links, the outputs and the dense rows. It works
// breadth first, since a state's links depend only on shallower states.
func (a *ahoCorasick) link(denseStates int) {
	a.fail, a.output = make([]int32, len(a.label)), make([]int32, len(a.label))
	a.dense = make([]int32, denseStates*int(a.classes))
	a.denseStates = int32(denseStates)
	for s := range int32(len(a.label)) {
		a.output[s] = a.output[a.fail[s]]
		if a.pattern[s] >= 0 {
			a.output[s] = s
		}
		if s < a.denseStates {
			copy(a.dense[s*a.classes:][:a.classes], a.dense[a.fail[s]*a.classes:])
		}
		for child := a.children[s]; child < a.children[s+1]; child++ {
			if s != 0 {
				a.fail[child] = a.next(a.fail[s], a.label[child])
			}
			if s < a.denseStates {
				a.dense[s*a.classes+a.class[a.label[child]]] = child
			}
		}
	}
}

func (a *ahoCorasick) next(s int32, b byte) int32 {
	for ; s >= a.denseStates; s = a.fail[s] {
		for child := a.children[s]; child < a.children[s+1]; child++ {
			if a.label[child] == b {
				return child
			}
		}
	}
	return a.dense[s*a.classes+a.class[b]]
}

func (a *ahoCorasick) Each(text []byte, yield func(pattern, start int)) {
	s := int32(0)
	for i, b := range text {
		s = a.next(s, b)
		for out := a.output[s]; out != 0; out = a.output[a.fail[out]] {
			pattern := int(a.pattern[out])
			yield(pattern, i+1-len(a.patterns[pattern]))
		}
	}
}

// ahoCorasickOne is the automaton of a single pattern, which can stop early.
type ahoCorasickOne struct{ automaton *ahoCorasick }

func (m ahoCorasickOne) Each(text []byte, yield func(start int) bool) {
	a := m.automaton
	s := int32(0)
	for i, b := range text {
		s = a.next(s, b)
		if a.output[s] != 0 && !yield(i+1-len(a.patterns[0])) {
			return
		}
	}
}
