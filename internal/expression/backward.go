package expression

import (
	"slices"
)

// MayStart is the byte with which [Machine.Mark] marks a place.
const MayStart = isKnown | isStart

// An entry of the backward table is the offset of the next state's row, with these in its low byte.
const (
	isStart = 1 << iota // a match may start just after the character that was read
	isKnown
	rowSize = 256
)

const (
	// maxBackwardSize is how many bytes of states are kept. An expression that needs more would
	// spend its time making them, so for the next blindSpell bytes every place is marked.
	maxBackwardSize = 4 << 20
	blindSpell      = 8 << 20
	// The automaton reads four lanes of a text at once, so that it need not wait for one look-up
	// to finish before the next. Each lane starts knowing nothing, so short ones mark too much.
	minLane = 256
)

// backward is the automaton that finds where matches may start.
type backward struct {
	stepper
	alphabet *alphabet
	table    []uint32 // a row for each state, with an entry for each code. The first state knows nothing
	states   []backwardState
	rows     map[string]uint32
	size     int
	blindFor int

	waiting []uint32
	key     []byte
}

type backwardState struct {
	threads []uint32 // sorted
	after   kind
}

// Mark returns a byte for each place from text[from] to text[to], both included. It is [MayStart]
// wherever a match starts, whatever follows to, and at few other places. A character must start
// at from, and any that starts before to must be whole in text. The result is written over buffer.
func (m *Machine) Mark(buffer, text []byte, from, to int) []byte {
	b := &m.backward
	if b.blindFor <= 0 {
		if b.table == nil {
			b.reset()
		}
		buffer = m.alphabet.encode(buffer, text, from, to)
		if b.run(buffer) {
			return buffer
		}
		b.table, b.blindFor = nil, blindSpell
	}
	b.blindFor -= to - from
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
	b.states, b.rows, b.size = nil, map[string]uint32{}, 0
	all := make([]uint32, len(b.program.Inst))
	for pc := range all {
		all[pc] = uint32(pc)
	}
	b.intern(all, unknown)
}

// run replaces each code by the low byte of its entry. It reports false if there were too many states.
func (b *backward) run(codes []byte) bool {
	var row uint32
	if size := len(codes) / 4; size >= minLane {
		lanes, rows := codes[len(codes)-4*size:], [4]uint32{}
		for left := size; left > 0; {
			left = runLanes(b.table, lanes, &rows, left)
			for lane := 0; lane < len(rows) && left > 0; lane++ {
				if !b.learn(rows[lane], lanes[lane*size+left-1]) {
					return false
				}
			}
		}
		codes, row = codes[:len(codes)-4*size], rows[0]
	}
	for i := len(codes) - 1; i >= 0; i-- {
		if b.table[row|uint32(codes[i])] == 0 && !b.learn(row, codes[i]) {
			return false
		}
		entry := b.table[row|uint32(codes[i])]
		codes[i], row = byte(entry), entry&^(rowSize-1)
	}
	return true
}

// runLanes goes backwards through the first left codes of each quarter of codes. It stops before
// an entry that is not known, and returns how many are then left.
func runLanes(table []uint32, codes []byte, rows *[4]uint32, left int) int {
	size := len(codes) / 4
	lane0, lane1, lane2, lane3 := codes[:left], codes[size:][:left], codes[2*size:][:left], codes[3*size:][:left]
	row0, row1, row2, row3 := rows[0], rows[1], rows[2], rows[3]
	i := left - 1
	for ; i >= 0; i-- {
		entry0, entry1 := table[row0|uint32(lane0[i])], table[row1|uint32(lane1[i])]
		entry2, entry3 := table[row2|uint32(lane2[i])], table[row3|uint32(lane3[i])]
		if entry0&entry1&entry2&entry3&isKnown == 0 {
			break
		}
		lane0[i], lane1[i], lane2[i], lane3[i] = byte(entry0), byte(entry1), byte(entry2), byte(entry3)
		row0, row1, row2, row3 = entry0&^(rowSize-1), entry1&^(rowSize-1), entry2&^(rowSize-1), entry3&^(rowSize-1)
	}
	*rows = [4]uint32{row0, row1, row2, row3}
	return i + 1
}

// learn fills in one entry. It reports false if there are too many states.
func (b *backward) learn(row uint32, code byte) bool {
	if b.table[row|uint32(code)] != 0 {
		return true
	}
	entry := row | isKnown
	if code != innerCode {
		s, c := b.states[row/rowSize], b.alphabet.decode(code)
		// The letter under a mark has not been read yet, so take it for one that allows more.
		before := c.kind.after(unspacedLetter)
		b.beginStep()
		var matched bool
		b.waiting, matched = b.settle(b.waiting[:0], append(slices.Clip(s.threads), uint32(b.program.Start)), before, s.after, false)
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

// intern returns the row of the one state with these parts.
func (b *backward) intern(threads []uint32, after kind) uint32 {
	b.key = appendKey(append(b.key[:0], byte(after)), threads)
	row, ok := b.rows[string(b.key)]
	if !ok {
		row = uint32(len(b.table))
		b.rows[string(b.key)], b.states = row, append(b.states, backwardState{threads, after})
		b.table, b.size = append(b.table, make([]uint32, rowSize)...), b.size+4*rowSize+len(b.key)+4*len(threads)
	}
	return row
}
