package regex

import (
	"slices"
	"strconv"
	"unicode/utf8"
)

// maxForwardSize is how many bytes of states are kept. Past it they are forgotten and made again,
// so the worst case costs one step of every thread for each character.
const maxForwardSize = 4 << 20

// Dead is a set of threads that are known to reach no match.
//
// To find where a match ends, a [Run] may have to read far past that end, as a.*b|a does when there
// is no b. Were each of many matches to do so, the time would be quadratic. So the threads that
// failed go along with the next Run, which drops any thread of its own that meets one of them.
type Dead []uint32

// A state of the forward automaton is the threads that have taken the last character.
type state struct {
	next    []*state // The transition for each class. It is nil until it is needed.
	matched bool     // A match ended before the last character.
	over    bool     // No threads are left but dead ones.

	dead    Dead
	threads []uint32 // The live threads, most preferred first.
	before  kind
}

// forward is the lazy DFA that finds the end of a match from its start.
type forward struct {
	stepper
	alphabet *alphabet
	states   map[string]*state
	starts   [kinds]*state
	size     int

	waiting, dead, threads []uint32
	key                    []byte
}

// A Run is the search for the match that starts at one place. It can go on through several texts,
// each of which follows on from the last.
type Run struct {
	forward *forward
	state   *state
	// best is the state at the end of the best match so far, or else at the
	// start. bestClass is the class of the character after that match, or 0 if
	// there is no match.
	best      *state
	bestClass int32
}

// Begin starts a Run at text[at]. The text must hold the character before that
// place and, if that is a mark, the letter that it is on.
func (m *Machine) Begin(text []byte, at int, dead Dead) Run {
	f := &m.forward
	before := m.alphabet.kindBefore(text, at)
	s := f.starts[before]
	if s == nil || dead != nil {
		s = f.intern(dead, []uint32{uint32(f.program.Start)}, before, false)
		if dead == nil {
			f.starts[before] = s
		}
	}
	return Run{forward: f, state: s, best: s}
}

// Over reports whether no more text could change the match.
func (r *Run) Over() bool { return r.state.over }

// Advance reads the characters that start from at up to stop, until the run is over. Each must be
// whole in text. It returns how far it read, and the end of the best match that it found, or -1.
// If earliest is set, it stops at the first match.
func (r *Run) Advance(text []byte, at, stop int, earliest bool) (reached, end int) {
	f, s := r.forward, r.state
	best, bestClass := r.best, r.bestClass
	for end = -1; at < stop && !s.over; {
		number, size := int32(0), 1
		if b := text[at]; b < utf8.RuneSelf {
			number = f.alphabet.first[b]
		}
		if number == 0 {
			number, size = f.alphabet.read(text, at)
		}
		next := s.known(number)
		if next == nil {
			next = f.follow(s, number)
		}
		if next.matched {
			best, bestClass, end = s, number, at
			if earliest {
				stop = at
			}
		}
		s = next
		at += size
	}
	r.state, r.best, r.bestClass = s, best, bestClass
	return at, end
}

// Finish tells the run that the text has ended, and reports whether the best match ends there.
func (r *Run) Finish() bool {
	last := r.state
	r.state = r.forward.after(last, edgeClass)
	if r.state.matched {
		r.best, r.bestClass = last, edgeClass
	}
	return r.state.matched
}

// Failed returns the threads that were tried in vain after the best match, as they were at its
// end. If there was no match, they are all the threads, as they were at the start.
func (r *Run) Failed() Dead {
	f, s := r.forward, r.best
	if r.bestClass == 0 {
		return slices.Concat(s.dead, s.threads)
	}
	after := f.alphabet.classes[r.bestClass].kind
	f.beginStep()
	failed, _ := f.closure(nil, s.dead, s.before, after, false)
	failed, _ = f.closure(failed, s.threads, s.before, after, true)
	return failed
}

// Carry moves dead threads from at to the first character that starts at or after stop.
// It returns nil once none is left.
func (m *Machine) Carry(dead Dead, text []byte, at, stop int) (_ Dead, reached int) {
	s := m.forward.intern(dead, nil, m.alphabet.kindBefore(text, at), false)
	for at < stop && len(s.dead) > 0 {
		number, size := m.alphabet.read(text, at)
		s = m.forward.after(s, number)
		at += size
	}
	return s.dead, at
}

func (s *state) known(number int32) *state {
	if uint(number) < uint(len(s.next)) {
		return s.next[number]
	}
	return nil
}

func (f *forward) after(s *state, number int32) *state {
	if next := s.known(number); next != nil {
		return next
	}
	return f.follow(s, number)
}

// follow works out the state after a character of some class.
func (f *forward) follow(s *state, number int32) *state {
	c := f.alphabet.classes[number]
	f.beginStep()
	f.waiting, _ = f.closure(f.waiting[:0], s.dead, s.before, c.kind, false)
	f.dead = f.consume(f.dead[:0], f.waiting, c)
	var matched bool
	f.waiting, matched = f.closure(f.waiting[:0], s.threads, s.before, c.kind, true)
	f.threads = f.consume(f.threads[:0], f.waiting, c)
	slices.Sort(f.dead) // Their order means nothing, and sorting them makes fewer states.

	next := f.intern(slices.Compact(f.dead), f.threads, c.kind.after(s.before), matched)
	if missing := len(f.alphabet.classes) - len(s.next); missing > 0 {
		s.next = append(s.next, make([]*state, missing)...)
		f.size += 8 * missing
	}
	s.next[number] = next
	return next
}

// intern returns the state with these parts, and makes it if it is new.
func (f *forward) intern(dead, threads []uint32, before kind, matched bool) *state {
	f.key = strconv.AppendBool(appendKey(appendKey(append(f.key[:0], byte(before)), dead), threads), matched)
	if s := f.states[string(f.key)]; s != nil {
		return s
	}
	if f.size > maxForwardSize {
		for _, old := range f.states {
			old.next = nil // Otherwise a Run that still holds one state would keep them all alive.
		}
		f.states = map[string]*state{}
		f.starts = [kinds]*state{}
		f.size = 0
	}
	const overhead = 160
	s := &state{matched: matched, over: len(threads) == 0, dead: append(Dead(nil), dead...), threads: slices.Clone(threads), before: before}
	f.states[string(f.key)] = s
	f.size += overhead + len(f.key) + 4*(len(dead)+len(threads))
	return s
}
