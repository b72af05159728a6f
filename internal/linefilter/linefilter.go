// Package linefilter finds the lines in which a regular expression may match, with one
// table look-up for each byte. Package regexp has no such automaton and is many times
// slower, so this stands in for the literals of an expression that has none.
package linefilter

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"
)

const (
	maxStates = 2000

	// Every character that is not ASCII is one symbol.
	other   = utf8.RuneSelf
	symbols = other + 1

	// The first two states.
	matched   = 0
	lineStart = symbols
)

// A Filter is a deterministic automaton that reads a line. It never rejects a line that has a
// match, but may pass one that has none: it treats all characters beyond ASCII as one, and
// assumes that every word boundary holds. It is safe for concurrent use.
type Filter struct {
	next []uint32 // next[state+symbol] follows state; a state is where its row starts
}

// New returns nil if every line would pass, or the automaton would be too large.
func New(re *syntax.Regexp) *Filter {
	program, err := syntax.Compile(re.Simplify())
	if err != nil || len(program.Inst) > maxStates {
		return nil
	}
	b := &builder{program: program, states: map[string]uint32{}, next: make([]uint32, lineStart), seen: make([]bool, len(program.Inst))}
	if b.state([]uint32{uint32(program.Start)}, true) == matched {
		return nil
	}
	for filled := 0; filled != len(b.threads); filled++ { // filling a row finds more states
		if len(b.threads) > maxStates {
			return nil
		}
		b.fillRow(lineStart+filled*symbols, b.threads[filled])
	}
	return &Filter{b.next}
}

// Next returns a position in the first line of text that passes, or -1.
func (f *Filter) Next(text []byte) int {
	next, state := f.next, uint32(lineStart)
	for at := 0; at < len(text); at++ {
		b := text[at]
		if b >= utf8.RuneSelf {
			_, size := utf8.DecodeRune(text[at:])
			b, at = other, at+size-1
		}
		state = next[state+uint32(b)]
		if state == matched {
			return at
		}
	}
	return -1
}

// A builder makes a state of each set of threads that the program can be in.
type builder struct {
	program *syntax.Prog
	states  map[string]uint32
	threads [][]uint32 // of each state: the instructions that wait for a character
	next    []uint32
	seen    []bool
}

func (b *builder) fillRow(row int, threads []uint32) {
	var stepped, previous []uint32
	for symbol := range rune(symbols) {
		stepped, previous = previous[:0], stepped
		stepped = append(stepped, uint32(b.program.Start)) // a match may start anywhere
		for _, pc := range threads {
			if inst := &b.program.Inst[pc]; takes(inst, symbol) {
				stepped = append(stepped, inst.Out)
			}
		}
		if symbol > 0 && slices.Equal(stepped, previous) {
			b.next[row+int(symbol)] = b.next[row+int(symbol)-1]
		} else {
			state := b.state(stepped, false) // which may move b.next
			b.next[row+int(symbol)] = state
		}
	}
	b.next[row+'\n'], b.next[row+'\r'] = lineStart, lineStart
}

// takes reports whether an instruction may accept a symbol.
func takes(inst *syntax.Inst, symbol rune) bool {
	switch {
	case inst.Op == syntax.InstRuneAny || inst.Op == syntax.InstRuneAnyNotNL:
		return true
	case symbol < other:
		return inst.MatchRune(symbol)
	case len(inst.Rune) == 1 && syntax.Flags(inst.Arg)&syntax.FoldCase != 0: // k has a case beyond ASCII
		first := inst.Rune[0]
		return max(first, unicode.SimpleFold(first), unicode.SimpleFold(unicode.SimpleFold(first))) >= other
	}
	return len(inst.Rune) > 0 && slices.Max(inst.Rune) >= other
}

// state follows the instructions that take no character, and returns the state that they lead to.
func (b *builder) state(pending []uint32, atLineStart bool) uint32 {
	clear(b.seen)
	var threads []uint32
	for pending = slices.Clone(pending); len(pending) > 0; pending = pending[1:] {
		pc := pending[0]
		if b.seen[pc] {
			continue
		}
		b.seen[pc] = true
		switch inst := &b.program.Inst[pc]; inst.Op {
		case syntax.InstMatch:
			return matched
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, inst.Out, inst.Arg)
		case syntax.InstEmptyWidth:
			if atLineStart || syntax.EmptyOp(inst.Arg)&(syntax.EmptyBeginLine|syntax.EmptyBeginText) == 0 {
				pending = append(pending, inst.Out)
			}
		case syntax.InstCapture, syntax.InstNop:
			pending = append(pending, inst.Out)
		case syntax.InstFail:
		default:
			threads = append(threads, pc)
		}
	}
	slices.Sort(threads)
	key, _ := binary.Append(nil, binary.LittleEndian, threads) // it fails only for types of no fixed size
	state, known := b.states[string(key)]
	if !known {
		state = uint32(len(b.next))
		b.states[string(key)], b.threads, b.next = state, append(b.threads, threads), append(b.next, make([]uint32, symbols)...)
	}
	return state
}
