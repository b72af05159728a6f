// Package regex matches regular expressions, in time that grows only with the text.
//
// Package regexp/syntax parses an expression (parse.go) and compiles it to a
// Thompson NFA (program.go). A [Machine] then runs two lazy DFAs, whose states
// it makes as the text calls for them, as RE2 does (Cox, "Regular Expression
// Matching in the Wild", 2010):
//
//   - One goes backwards over a range of text, and marks where a match may start (backward.go).
//     It makes no choices, so it can read several parts of the range at once.
//   - The other goes forwards from such a place, and finds the end of the match that Go's regexp
//     would prefer (forward.go). It alone decides, so the first may mark too much.
//
// For a simple expression, a program over bitmaps does the work of the first in a fraction of the time
// (bitprogram.go, bitmatcher.go).
//
// Both automata read whole characters, sorted into classes (alphabet.go). That is how \b can know every
// script (context.go). A CRLF is one character, and so is a byte that is not UTF-8.
//
// The package also analyses an expression, so that a search can skip text: literals.go finds
// the strings that every match holds, anchors.go what must lie beside them, and barriers.go the
// bytes that no match holds. loose.go rewrites an expression for loosely folded text.
package regex

import (
	"fmt"
	"regexp/syntax"
	"sync"
)

// maxInstructions bounds the memory of an expression. The longest pattern, taken literally, fits.
const maxInstructions = 250_000

// Options say how an expression is read.
type Options struct {
	IgnoreCase bool
	Loose      bool // The text will have been folded loosely, so the expression's letters are too.
	WholeWords bool
	WholeLines bool // The expression stands between ^ and $.
	ASCII      bool // \w, \s and \b know only ASCII.
	Multiline  bool // A match may hold line ends.
}

// An Expression is compiled, and safe for concurrent use.
type Expression struct {
	// Tree is the expression as it is matched: with its classes widened and its letters folded.
	Tree *syntax.Regexp
	// Barriers holds the ASCII characters that no match holds. A search can start afresh after one.
	Barriers ByteSet

	options Options
	// The programs are compiled on first use, since most expressions of a large
	// batch never meet their literals in the text.
	forwards, backwards func() *syntax.Prog
	bits                func() *bitProgram // It returns nil if the expression has none.
}

// Compile parses an expression in the syntax of RE2.
func Compile(pattern string, options Options) (*Expression, error) {
	tree, err := parse(pattern, options)
	if err != nil {
		return nil, err
	}
	if options.WholeLines {
		tree = &syntax.Regexp{Op: syntax.OpConcat, Sub: []*syntax.Regexp{{Op: syntax.OpBeginLine}, tree, {Op: syntax.OpEndLine}}}
	}
	if size := countInstructions(tree); size > maxInstructions {
		return nil, fmt.Errorf("the expression is too large: it compiles to %d instructions, and the limit is 250,000", size)
	}
	return &Expression{
		Tree: tree, Barriers: barriers(tree, options.Multiline), options: options,
		forwards:  sync.OnceValue(func() *syntax.Prog { return compile(tree, options.WholeWords, wordStart, wordEnd) }),
		backwards: sync.OnceValue(func() *syntax.Prog { return compile(reversed(tree), options.WholeWords, wordEnd, wordStart) }),
		bits: sync.OnceValue(func() *bitProgram {
			if options.Multiline {
				return nil
			}
			return compileBits(tree)
		}),
	}, nil
}

// A Machine matches one expression, and keeps the states that it has made. It is for one goroutine.
type Machine struct {
	expression *Expression
	bits       *bitMatcher // It is nil until it is needed.
	alphabet   alphabet
	forward    forward
	backward   backward
}

// NewMachine returns a Machine that has no states yet.
func (e *Expression) NewMachine() *Machine {
	m := &Machine{expression: e, alphabet: newAlphabet(e.forwards(), e.options)}
	m.forward = forward{stepper: newStepper(e.forwards(), e.options), alphabet: &m.alphabet, states: map[string]*state{}}
	m.backward = backward{stepper: newStepper(e.backwards(), e.options), alphabet: &m.alphabet}
	return m
}

// Size returns about how many bytes the machine holds.
func (m *Machine) Size() int {
	size := m.alphabet.size + m.forward.size + m.backward.size + len(m.backward.block) + 8*len(m.forward.program.Inst)
	if m.bits != nil {
		size += maxBitCost * bitBlock / 8
	}
	return size
}
