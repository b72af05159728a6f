package scan

import (
	"regexp/syntax"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/fold"
)

// eachWholeWord yields the matches of an expression in a line that are whole words, leftmost
// and not overlapping.
//
// In a script without spaces, whether a match ends at the edge of a word depends on its own last
// letter. Package regexp cannot look behind, so this runs the program itself, as a Pike machine:
// all its threads step through the line together, in the order of their priority.
func eachWholeWord(program *syntax.Prog, line []byte, yield func(from, to int)) {
	m := &wordMachine{program: program, line: line, addedAt: make([]int, len(program.Inst))}
	for from, to := m.find(0); from < to; from, to = m.find(to) {
		yield(from, to)
	}
}

type wordMachine struct {
	program       *syntax.Prog
	line          []byte
	waiting, next []thread
	// No instruction gets two threads in one step. addedAt has the last step in which each got one.
	addedAt []int
	step    int
}

// A thread waits at an instruction that takes a character, or that ends the match.
type thread struct {
	pc    uint32
	start int
}

// find returns the first match from at on, or an empty range if there is none.
func (m *wordMachine) find(at int) (from, to int) {
	m.next = m.next[:0]
	m.step++
	for {
		if from == to && fold.MayStartWord(m.line, at) {
			m.add(thread{uint32(m.program.Start), at}, at)
		}
		m.waiting, m.next = m.next, m.waiting[:0]
		m.step++
		r, size := utf8.DecodeRune(m.line[at:])
		for _, t := range m.waiting {
			inst := &m.program.Inst[t.pc]
			if inst.Op != syntax.InstMatch {
				if size > 0 && inst.MatchRune(r) {
					m.add(thread{inst.Out, t.start}, at+size)
				}
			} else if t.start < at && fold.MayEndWord(m.line, at) {
				from, to = t.start, at
				break // the threads after this one could only give a match that it is preferred to
			}
		}
		if size == 0 || from < to && len(m.next) == 0 {
			return from, to
		}
		at += size
	}
}

// add follows the instructions that take no character, and queues the threads that they lead to.
func (m *wordMachine) add(t thread, at int) {
	if m.addedAt[t.pc] == m.step {
		return
	}
	m.addedAt[t.pc] = m.step
	switch inst := &m.program.Inst[t.pc]; inst.Op {
	case syntax.InstFail:
	case syntax.InstAlt, syntax.InstAltMatch:
		m.add(thread{inst.Out, t.start}, at)
		m.add(thread{inst.Arg, t.start}, at)
	case syntax.InstEmptyWidth:
		if syntax.EmptyOp(inst.Arg)&^m.context(at) == 0 {
			m.add(thread{inst.Out, t.start}, at)
		}
	case syntax.InstCapture, syntax.InstNop:
		m.add(thread{inst.Out, t.start}, at)
	default:
		m.next = append(m.next, t)
	}
}

// context returns the assertions, such as ^ and \b, that hold at a position.
func (m *wordMachine) context(at int) syntax.EmptyOp {
	before, after := rune(-1), rune(-1)
	if at > 0 {
		before, _ = utf8.DecodeLastRune(m.line[:at])
	}
	if at < len(m.line) {
		after, _ = utf8.DecodeRune(m.line[at:])
	}
	return syntax.EmptyOpContext(before, after)
}
