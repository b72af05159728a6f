package regex

import (
	"slices"
	"strconv"
	"unicode/utf8"
)

// maxForwardSize is how many bytes of states are kept. Past it they are forgotten and made again,
// so the worst case costs one step of every thread for each character.
const maxForwardSize = 4 << 20

// Doomed is threads of which it is known that they reach no match.
//
// To find where a match ends, a [Run] may have to read far past that end, as a.*b|a does when there
// is no b. Were each of many matches to do so, the time would be quadratic. So the threads that
// failed go along with the next Run, which drops any thread of its own that meets one of them.
type Doomed []uint32

// A state of the forward automaton is the threads that have taken the last character.
type state struct {
	next    []*state // for each class; nil until it is needed
	matched bool     // a match ended before the last character
	over    bool     // no threads are left but doomed ones

	doomed  Doomed
	threads []uint32 // most preferred first
	before  kind
}

// forward is the automaton that finds the end of a match from its start.
type forward struct {
	stepper
	alphabet *alphabet
	states   map[string]*state
	starts   [kinds]*state
	size     int

	waiting, doomed, threads []uint32
	key                      []byte
}

// A Run is the search for the match that starts at one place. It can go on through several texts,
// each of which follows on from the last.
type Run struct {
	forward *forward
	state   *state
	// The state at the end of the best match so far, or else at the start, and the class after it.
	best      *state
	bestClass int32
}

// Begin starts a Run at text[at]. It needs the character before, and any marks with their letter.
func (m *Machine) Begin(text []byte, at int, doomed Doomed) Run {
	f, before := &m.forward, m.alphabet.kindBefore(text, at)
	s := f.starts[before]
	if s == nil || doomed != nil {
		s = f.intern(doomed, []uint32{uint32(f.program.Start)}, before, false)
		if doomed == nil {
			f.starts[before] = s
		}
	}
	return Run{forward: f, state: s, best: s}
}

// Over reports whether no more text could change the match.
func (r *Run) Over() bool { return r.state.over }

// Advance reads the characters that start from at up to stop, until the run is over. Each must be
// whole in text. It returns how far it read, and the end of the best match that it found, or -1.
// If impatient, it stops at the first match.
func (r *Run) Advance(text []byte, at, stop int, impatient bool) (reached, end int) {
	f, s, best, bestClass := r.forward, r.state, r.best, r.bestClass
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
			if impatient {
				stop = at
			}
		}
		s, at = next, at+size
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
func (r *Run) Failed() Doomed {
	f, s := r.forward, r.best
	if r.bestClass == 0 {
		return slices.Concat(s.doomed, s.threads)
	}
	after := f.alphabet.classes[r.bestClass].kind
	f.beginStep()
	failed, _ := f.settle(nil, s.doomed, s.before, after, false)
	failed, _ = f.settle(failed, s.threads, s.before, after, true)
	return failed
}

// Carry moves doomed threads from at to the first character that starts at or after stop.
// It returns nil once none is left.
func (m *Machine) Carry(doomed Doomed, text []byte, at, stop int) (_ Doomed, reached int) {
	s := m.forward.intern(doomed, nil, m.alphabet.kindBefore(text, at), false)
	for at < stop && len(s.doomed) > 0 {
		number, size := m.alphabet.read(text, at)
		s, at = m.forward.after(s, number), at+size
	}
	return s.doomed, at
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
	f.waiting, _ = f.settle(f.waiting[:0], s.doomed, s.before, c.kind, false)
	f.doomed = f.consume(f.doomed[:0], f.waiting, c)
	var matched bool
	f.waiting, matched = f.settle(f.waiting[:0], s.threads, s.before, c.kind, true)
	f.threads = f.consume(f.threads[:0], f.waiting, c)
	slices.Sort(f.doomed) // they have no order, and fewer states come of one

	next := f.intern(slices.Compact(f.doomed), f.threads, c.kind.after(s.before), matched)
	if missing := len(f.alphabet.classes) - len(s.next); missing > 0 {
		s.next, f.size = append(s.next, make([]*state, missing)...), f.size+8*missing
	}
	s.next[number] = next
	return next
}

// intern returns the one state with these parts.
func (f *forward) intern(doomed, threads []uint32, before kind, matched bool) *state {
	f.key = strconv.AppendBool(appendKey(appendKey(append(f.key[:0], byte(before)), doomed), threads), matched)
	if s := f.states[string(f.key)]; s != nil {
		return s
	}
	if f.size > maxForwardSize {
		for _, old := range f.states {
			old.next = nil // or a Run that still holds one would keep them all alive
		}
		f.states, f.starts, f.size = map[string]*state{}, [kinds]*state{}, 0
	}
	const overhead = 160
	s := &state{matched: matched, over: len(threads) == 0, doomed: append(Doomed(nil), doomed...), threads: slices.Clone(threads), before: before}
	f.states[string(f.key)], f.size = s, f.size+overhead+len(f.key)+4*(len(doomed)+len(threads))
	return s
}
