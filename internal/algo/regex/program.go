package regex

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
)

// countInstructions returns about how long the program of a tree is, without making it.
func countInstructions(re *syntax.Regexp) int {
	count := 1
	if re.Op == syntax.OpLiteral {
		count = len(re.Rune)
	}
	for _, sub := range re.Sub {
		count += countInstructions(sub)
	}
	if re.Op == syntax.OpRepeat {
		count *= max(re.Min, re.Max, 1)
	}
	return count
}

// compile returns the program of a tree. For whole words it asserts first before the tree, and last after.
func compile(tree *syntax.Regexp, wholeWords bool, first, last syntax.EmptyOp) *syntax.Prog {
	p, _ := syntax.Compile(tree.Simplify()) // Compile never fails on a tree that has been parsed.
	if wholeWords {
		match := slices.IndexFunc(p.Inst, func(inst syntax.Inst) bool { return inst.Op == syntax.InstMatch })
		p.Inst = append(p.Inst, p.Inst[match], syntax.Inst{Op: syntax.InstEmptyWidth, Arg: uint32(first), Out: uint32(p.Start)})
		p.Inst[match] = syntax.Inst{Op: syntax.InstEmptyWidth, Arg: uint32(last), Out: uint32(len(p.Inst) - 2)}
		p.Start = len(p.Inst) - 1
	}
	return p
}

// reversed returns the tree that matches the same texts, read from their ends. Assertions stay as
// they are, since they are always tried on what lies before and after in the text.
func reversed(re *syntax.Regexp) *syntax.Regexp {
	node := *re
	node.Sub = make([]*syntax.Regexp, len(re.Sub))
	for i, sub := range re.Sub {
		node.Sub[len(re.Sub)-1-i] = reversed(sub)
	}
	if re.Op == syntax.OpLiteral {
		node.Rune = slices.Clone(re.Rune)
		slices.Reverse(node.Rune)
	}
	return &node
}

// takesCharacter reports whether a thread at an instruction waits for a character.
func takesCharacter(inst *syntax.Inst) bool { return inst.Op >= syntax.InstRune }

// A stepper moves the threads of a program on. A thread is the number of an instruction.
type stepper struct {
	program *syntax.Prog
	ascii   bool

	// No instruction gets two threads in one step. takenIn has the last step in which each got one.
	takenIn []uint32
	step    uint32
	stack   []uint32
}

func newStepper(program *syntax.Prog, options Options) stepper {
	return stepper{program: program, ascii: options.ASCII, takenIn: make([]uint32, len(program.Inst))}
}

func (s *stepper) beginStep() {
	s.step++
	if s.step == 0 {
		clear(s.takenIn)
		s.step = 1
	}
}

// closure computes the epsilon closure of threads: it follows them through the
// instructions that take no character, at a place between two kinds of
// character. It appends the threads that then wait for a character, most
// preferred first. If leftmostFirst is set it stops at a match, since the
// remaining threads could only lead to a worse one.
func (s *stepper) closure(waiting, threads []uint32, before, after kind, leftmostFirst bool) (_ []uint32, matched bool) {
	holding := assertions(before, after, s.ascii)
	for _, first := range threads {
		for s.stack = append(s.stack[:0], first); len(s.stack) > 0; {
			pc := s.stack[len(s.stack)-1]
			s.stack = s.stack[:len(s.stack)-1]
			if s.takenIn[pc] == s.step {
				continue
			}
			s.takenIn[pc] = s.step
			switch inst := &s.program.Inst[pc]; inst.Op {
			case syntax.InstFail:
			case syntax.InstAlt, syntax.InstAltMatch:
				s.stack = append(s.stack, inst.Arg, inst.Out)
			case syntax.InstCapture, syntax.InstNop:
				s.stack = append(s.stack, inst.Out)
			case syntax.InstEmptyWidth:
				if syntax.EmptyOp(inst.Arg)&^holding == 0 {
					s.stack = append(s.stack, inst.Out)
				}
			case syntax.InstMatch:
				if leftmostFirst {
					return waiting, true
				}
				matched = true
			default:
				waiting = append(waiting, pc)
			}
		}
	}
	return waiting, matched
}

// consume advances each waiting thread that accepts a character of class c, and
// appends its next instruction to threads.
func (s *stepper) consume(threads, waiting []uint32, c class) []uint32 {
	for _, pc := range waiting {
		if inst := &s.program.Inst[pc]; c.kind == unknown || c.kind != edge && inst.MatchRune(c.sample) {
			threads = append(threads, inst.Out)
		}
	}
	return threads
}

// appendKey appends threads to the key under which a state is found.
func appendKey(key []byte, threads []uint32) []byte {
	key = binary.AppendUvarint(key, uint64(len(threads)))
	for _, pc := range threads {
		key = binary.AppendUvarint(key, uint64(pc))
	}
	return key
}
