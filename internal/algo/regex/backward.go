package regex

import (
	"bytes"
	"slices"
	"sync"
)

// MayStart is the byte with which [Machine.Mark] marks a place.
const MayStart = isKnown | isStart

// An entry of the backward table is the offset of the next state's row, with these flags in its low byte.
const (
	isStart = 1 << iota // A match may start just after the character that was read.
	isKnown
	rowSize = 256
	// An entry that is not known yet is 0. That leads to the first row, which leads nowhere else.
	// The next row is the state that knows nothing of the text after it.
	startRow = rowSize
)

const (
	// maxBackwardSize is how many bytes of states are kept. An expression that
	// needs more would spend its time making them, so for the next bypassSize
	// bytes the automaton is bypassed and every place is marked.
	maxBackwardSize = 4 << 20
	bypassSize      = 8 << 20
	// The automaton reads several lanes of a text at once, so that it need not wait for one look-up
	// to finish before the next. Each lane starts knowing nothing, so short ones mark too much.
	lanes, laneSize = 8, 512
)

// backward is the lazy DFA that finds where matches may start.
type backward struct {
	stepper
	alphabet   *alphabet
	table      []uint32 // The transition table has a row for each state, with an entry for each code.
	states     []backwardState
	rows       map[string]uint32
	size       int
	bypassLeft int

	block   [lanes * laneSize]byte
	waiting []uint32
	key     []byte
}

type backwardState struct {
	threads []uint32 // The threads are sorted.
	after   kind
}

// Mark returns a byte for each place from text[from] to text[to], both
// included. The byte is [MayStart] wherever a match starts, whatever text comes
// after text[to], and at few other places. A character must start at from, and
// any that starts before to must be whole in text. The result is written over
// buffer.
func (m *Machine) Mark(buffer, text []byte, from, to int) []byte {
	b := &m.backward
	if b.bypassLeft <= 0 {
		if b.table == nil {
			b.reset()
		}
		buffer = m.alphabet.encode(buffer, text, from, to)
		if b.run(buffer) {
			return buffer
		}
		b.table = nil
		b.bypassLeft = bypassSize
	}
	b.bypassLeft -= to - from
	buffer = m.alphabet.encode(buffer, text, from, to)
	for i, code := range buffer {
		buffer[i] = MayStart
		if code == innerCode {
			buffer[i] = isKnown
		}
	}
	return buffer
}

func (b *backward) reset() {
	b.table = make([]uint32, rowSize, 16*rowSize)
	b.states = []backwardState{{}}
	b.rows = map[string]uint32{}
	b.size = 0
	all := make([]uint32, len(b.program.Inst))
	for pc := range all {
		all[pc] = uint32(pc)
	}
	b.intern(all, unknown)
}

// run replaces each code by the low byte of its entry. It reports false if there were too many states.
func (b *backward) run(codes []byte) bool {
	block := &b.block
	for part := range slices.Chunk(codes, len(block)) {
		if len(part) > len(block)/4 { // With less, the lanes would be mostly idle.
			copy(block[copy(block[:], part):], padding())
			if runLanes(b.table, block)&isKnown != 0 {
				copy(part, block[:])
				continue
			}
		}
		for lane := range slices.Chunk(part, laneSize) {
			if !b.runPlainly(lane) {
				return false
			}
		}
	}
	return true
}

// padding returns a block of codes that change no state.
var padding = sync.OnceValue(func() []byte { return bytes.Repeat([]byte{innerCode}, lanes*laneSize) })

// runPlainly reads one lane, and learns the entries that it lacks.
func (b *backward) runPlainly(codes []byte) bool {
	row := uint32(startRow)
	for i := len(codes) - 1; i >= 0; i-- {
		if b.table[row|uint32(codes[i])] == 0 && !b.learn(row, codes[i]) {
			return false
		}
		entry := b.table[row|uint32(codes[i])]
		codes[i] = byte(entry)
		row = entry &^ (rowSize - 1)
	}
	return true
}

// learn fills in one entry. It reports false if there are too many states.
func (b *backward) learn(row uint32, code byte) bool {
	entry := row | isKnown
	if code != innerCode {
		s := b.states[row/rowSize]
		c := b.alphabet.decode(code)
		// The letter under a mark has not been read yet, so take it for one that allows more.
		before := c.kind.after(unspacedLetter)
		b.beginStep()
		var matched bool
		b.waiting, matched = b.closure(b.waiting[:0], append(slices.Clip(s.threads), uint32(b.program.Start)), before, s.after, false)
		threads := b.consume(nil, b.waiting, c)
		slices.Sort(threads)
		entry = b.intern(slices.Compact(threads), c.kind) | isKnown
		if matched {
			entry |= isStart
		}
	}
	b.table[row|uint32(code)] = entry
	return b.size <= maxBackwardSize
}

// intern returns the row of the state with these parts, and makes the state if
// it is new.
func (b *backward) intern(threads []uint32, after kind) uint32 {
	b.key = appendKey(append(b.key[:0], byte(after)), threads)
	row, ok := b.rows[string(b.key)]
	if !ok {
		row = uint32(len(b.table))
		b.rows[string(b.key)] = row
		b.states = append(b.states, backwardState{threads, after})
		b.table = append(b.table, make([]uint32, rowSize)...)
		b.size += 4*rowSize + len(b.key) + 4*len(threads)
	}
	return row
}
