package fuzzy

import (
	"errors"
	"math/bits"
	"unicode/utf8"

	"github.com/blevesearch/vellum"

	"github.com/concord-search/concord/internal/algo/myers"
)

// fstEdits is the most edits that the automaton allows.
const fstEdits = 3

// An automaton is a Levenshtein automaton: it accepts the words within a few
// edits of a key, where an edit is an insertion, a deletion, a substitution or
// a swap of neighbours. It is a bit-parallel simulation of the NFA (Wu and
// Manber, 1992), with a bit for each place in the key, so unlike vellum's own
// DFA it costs nothing to build.
type automaton struct {
	key   myers.Pattern
	final uint64 // This bit stands for having matched the whole key.

	// allowed[e] has the places that may be reached with e edits.
	allowed [fstEdits + 1]uint64
	edits   int

	substituteOnly bool

	states []state // Vellum names a state by its position here. State 0 is the dead state.
}

type state struct {
	places   [fstEdits + 1]uint64 // Bit i of places[e] is set if the input matches key[:i] with e edits.
	swapping [fstEdits + 1]uint64 // The places that the next character reaches if it completes a swap.

	partial rune // The bits read so far of a character of several bytes.
	missing int  // How many of that character's bytes are still to come.
}

// newAutomaton returns the automaton of a key of fewer than 63 characters. It allows one edit
// for each number in notBefore: edit number e+1 may come only after notBefore[e] characters.
func newAutomaton(key []rune, notBefore ...int) *automaton {
	a := &automaton{final: 1 << len(key), edits: len(notBefore)}
	a.key.Reset(key)
	a.allowed[0] = a.final<<1 - 1
	for e, place := range notBefore {
		a.allowed[e+1] = a.allowed[0] &^ (1<<place - 1)
	}
	return a
}

func (a *automaton) Start() int {
	start := state{places: [fstEdits + 1]uint64{1}}
	for e := 1; e <= fstEdits && !a.substituteOnly; e++ {
		start.places[e] = start.places[e-1] << 1 & a.allowed[e]
	}
	a.states = append(a.states[:0], state{}, start)
	return 1
}

func (a *automaton) IsMatch(i int) bool {
	s := &a.states[i]
	return s.missing == 0 && (s.places[0]|s.places[1]|s.places[2]|s.places[3])&a.final != 0
}

func (a *automaton) CanMatch(i int) bool      { return i != 0 }
func (a *automaton) WillAlwaysMatch(int) bool { return false }

func (a *automaton) Accept(i int, b byte) int {
	s := &a.states[i]
	r := rune(b)
	if b >= utf8.RuneSelf {
		next := *s
		if s.missing == 0 {
			next.missing = bits.LeadingZeros8(^b) - 1
			next.partial = r & (0x3F >> next.missing)
		} else {
			next.missing = s.missing - 1
			next.partial = s.partial<<6 | r&0x3F
		}
		r = next.partial
		if next.missing > 0 {
			return a.push(i, next)
		}
	}
	equal := a.key.Places(r) << 1
	var next state
	next.places[0] = s.places[0] << 1 & equal
	alive := next.places[0]
	for e := 1; e <= min(a.edits, fstEdits); e++ {
		reached := s.places[e]<<1&equal | s.places[e-1]<<1
		if !a.substituteOnly {
			reached |= s.places[e-1] | next.places[e-1]<<1 | s.swapping[e]&(equal<<1)
			next.swapping[e] = s.places[e-1] << 2 & equal & a.allowed[e]
		}
		next.places[e] = reached & a.allowed[e]
		alive |= next.places[e] | next.swapping[e]
	}
	if alive == 0 {
		return 0
	}
	return a.push(i, next)
}

// push stores a state just after its parent. Vellum searches depth first, so whatever was there
// belongs to a branch that it has finished.
func (a *automaton) push(parent int, s state) int {
	a.states = append(a.states[:parent+1], s)
	return parent + 1
}

// each yields the keys of fst from start up to end that a accepts.
func each(fst *vellum.FST, a vellum.Automaton, start, end []byte, yield func(key []byte, value int)) {
	iterator, err := fst.Search(a, start, end)
	for ; err == nil; err = iterator.Next() {
		key, value := iterator.Current()
		yield(key, int(value))
	}
	if !errors.Is(err, vellum.ErrIteratorDone) {
		panic(readFailure{ErrMalformed})
	}
}

// searchFST yields the words within edits of key, some of them twice.
//
// Edits near the start of a word make such a search slow, since the FST is
// widest there. But if a word has more than one edit in its first part, few are
// left for its last part. So one search goes forward and another backward, and
// each allows few edits at its own start. This is the forward-backward method
// of Mihov and Schulz (2004).
func (l *layer) searchFST(key []rune, edits int, yield func(number int)) {
	found := func(_ []byte, number int) { yield(number) }
	if edits < 2 {
		each(l.forward(), newAutomaton(key, make([]int, edits)...), nil, nil, found)
		return
	}
	l.preload(forwardPart, backwardPart)
	half := len(key) * 3 / 5
	fromEnd := []int{len(key) - half, len(key) - half}
	if edits == 3 {
		half = len(key) / 2
		fromEnd = []int{0, len(key) - half, len(key) - half}
	}
	each(l.forward(), newAutomaton(key, []int{0, half + 1, half + 1}[:edits]...), nil, nil, found)
	backward := newAutomaton([]rune(reverse(string(key))), fromEnd...)
	each(l.backward(), backward, nil, nil, func(reversed []byte, _ int) {
		if number, ok := l.find([]byte(reverse(string(reversed)))); ok {
			yield(number)
		}
	})
}
