package fuzzy

import (
	"math/bits"
	"slices"
	"unicode/utf8"
)

// fstEdits is the most edits that the automaton allows.
const fstEdits = 3

// An automaton is a Levenshtein automaton: it accepts the words within a few
// edits of a key, where an edit is an insertion, a deletion, a substitution or
// a swap of neighbours. It is a bit-parallel simulation of the NFA (Wu and
// Manber, 1992), with a bit for each place in the key, so unlike a
// DFA it costs nothing to build.
type automaton struct {
	key   []rune
	ascii [utf8.RuneSelf]uint64 // For each character, this has a bit for each place in the key that it leads to.
	final uint64                // This bit stands for having matched the whole key.

	// allowed[e] has the places that may be reached with e edits.
	allowed [fstEdits + 1]uint64

	acceptsPrefixes bool // What is accepted need not be a whole key of the FST.

	fst   fst
	input []byte // These are the labels on the way to the node that is being visited.
}

type state struct {
	places   [fstEdits + 1]uint64 // Bit i of places[e] is set if the input matches key[:i] with e edits.
	swapping [fstEdits + 1]uint64 // The places that the next character reaches if it completes a swap.
}

// newAutomaton returns the automaton of a key of fewer than 63 characters. It allows one edit
// for each number in notBefore: edit number e+1 may come only after notBefore[e] characters.
func newAutomaton(key []rune, notBefore ...int) *automaton {
	a := &automaton{key: key, final: 1 << len(key), input: make([]byte, 0, 32)}
	for i, r := range key {
		if r < utf8.RuneSelf {
			a.ascii[r] |= 2 << i
		}
	}
	a.allowed[0] = a.final<<1 - 1
	for e, place := range notBefore {
		a.allowed[e+1] = a.allowed[0] &^ (1<<place - 1)
	}
	return a
}

// placesAfter returns a bit for each place in the key that comes after the character r.
func (a *automaton) placesAfter(r rune) (places uint64) {
	for i, other := range a.key {
		if other == r {
			places |= 2 << i
		}
	}
	return places
}

// step sets next to the state after a character, given the places that come after it, and reports whether that is alive.
func (a *automaton) step(s *state, equal uint64, next *state) bool {
	next.places[0] = s.places[0] << 1 & equal
	alive := next.places[0]
	for e := 1; e <= fstEdits && a.allowed[e] != 0; e++ {
		matched := s.places[e]<<1&equal | s.swapping[e]&(equal<<1)
		edited := s.places[e-1]<<1 | s.places[e-1] | next.places[e-1]<<1
		next.places[e] = (matched | edited) & a.allowed[e]
		next.swapping[e] = s.places[e-1] << 2 & equal & a.allowed[e]
		alive |= next.places[e] | next.swapping[e]
	}
	return alive != 0
}

// wanted returns the places such that a character must come before one of them, to keep a state alive. It
// reports whether any other character will do as well.
func (a *automaton) wanted(s *state) (places uint64, acceptsAny bool) {
	places = s.places[0] << 1
	var edited uint64
	for e := 1; e <= fstEdits && a.allowed[e] != 0; e++ {
		places |= s.places[e]<<1 | s.swapping[e]>>1 | s.places[e-1]<<2&a.allowed[e]
		edited |= (s.places[e-1]<<1 | s.places[e-1]) & a.allowed[e]
	}
	return places, edited != 0
}

// search yields the keys of f that a accepts, in descending order. The key and the node are valid during the call.
func (a *automaton) search(f fst, yield func(key []byte, n node)) {
	start := state{places: [fstEdits + 1]uint64{1}}
	for e := 1; e <= fstEdits; e++ {
		start.places[e] = start.places[e-1] << 1 & a.allowed[e]
	}
	a.fst = f
	a.visit(f.root(), &start, yield)
}

// visit searches below a path that ends with a whole character.
func (a *automaton) visit(p path, s *state, yield func([]byte, node)) {
	var n node
	a.fst.read(p, &n)
	if (n.isFinal || a.acceptsPrefixes) && (s.places[0]|s.places[1]|s.places[2]|s.places[3])&a.final != 0 {
		yield(a.input, n)
	}
	wanted, acceptsAny := a.wanted(s)
	depth := len(a.input)
	var next state
	for i, label := range n.labels {
		if label >= utf8.RuneSelf {
			a.input = append(a.input[:depth], label)
			a.finishCharacter(n.follow(i), bits.LeadingZeros8(^label)-1, s, yield)
		} else if equal := a.ascii[label]; (acceptsAny || equal&wanted != 0) && a.step(s, equal, &next) {
			a.input = append(a.input[:depth], label)
			a.visit(n.follow(i), &next, yield)
		}
	}
}

// finishCharacter searches below a path that lacks some bytes of its last character.
func (a *automaton) finishCharacter(p path, missing int, s *state, yield func([]byte, node)) {
	if missing <= 0 {
		var next state
		if r, _ := utf8.DecodeLastRune(a.input); a.step(s, a.placesAfter(r), &next) {
			a.visit(p, &next, yield)
		}
		return
	}
	var n node
	a.fst.read(p, &n)
	depth := len(a.input)
	for i, label := range n.labels {
		a.input = append(a.input[:depth], label)
		a.finishCharacter(n.follow(i), missing-1, s, yield)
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
	found := func(_ []byte, n node) { yield(n.value()) }
	if edits < 2 {
		newAutomaton(key, make([]int, edits)...).search(l.forward(), found)
		return
	}
	half := len(key) * 3 / 5
	fromEnd := []int{len(key) - half, len(key) - half}
	if edits == 3 {
		half = len(key) / 2
		fromEnd = []int{0, len(key) - half, len(key) - half}
	}
	newAutomaton(key, []int{0, half + 1, half + 1}[:edits]...).search(l.forward(), found)
	reversedKey := slices.Clone(key)
	slices.Reverse(reversedKey)
	newAutomaton(reversedKey, fromEnd...).search(l.backward(), func(reversed []byte, _ node) {
		if number, ok := l.forward().get(reverse(string(reversed))); ok {
			yield(number)
		}
	})
}
