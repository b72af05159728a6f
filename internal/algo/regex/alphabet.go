package regex

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"unicode/utf8"
)

// A class is an equivalence class: the characters that an expression cannot tell apart.
type class struct {
	sample rune
	kind   kind
}

// Class numbers count from 1, so that 0 is a character that has not been met.
const edgeClass = 1

const pageSize = 256

// An alphabet sorts characters into classes as it meets them.
type alphabet struct {
	classes []class
	first   [utf8.RuneSelf]int32 // The class of each ASCII character but CR, which may begin a CRLF.
	pages   []*[pageSize]int32   // The class of each character, in pages that are made on demand.
	pairs   *pairTable           // It is nil until a stretch of two-byte characters is met.
	size    int                  // The bytes that the tables take.

	tests      []*syntax.Inst   // The distinct instructions that take a character.
	numbers    map[string]int32 // The number of each class, keyed by its kind and the tests that it passes.
	multiline  bool
	hasContext bool // The program has assertions, so kinds matter.
}

func newAlphabet(program *syntax.Prog, options Options) alphabet {
	a := alphabet{classes: []class{{}, edgeClass: {kind: edge}}, numbers: map[string]int32{}, multiline: options.Multiline}
	type test struct {
		only   rune  // This identifies an instruction that takes one character.
		ranges *rune // This identifies any other. The copies that a repetition makes share their ranges.
		flags  uint32
	}
	seen := map[test]bool{}
	for i := range program.Inst {
		inst := &program.Inst[i]
		a.hasContext = a.hasContext || inst.Op == syntax.InstEmptyWidth
		if !takesCharacter(inst) || len(inst.Rune) == 0 {
			continue
		}
		t := test{ranges: &inst.Rune[0]}
		if len(inst.Rune) == 1 {
			t = test{only: inst.Rune[0], flags: inst.Arg}
		}
		if !seen[t] {
			seen[t] = true
			a.tests = append(a.tests, inst)
		}
	}
	return a
}

// read returns the class and the size of the character at text[at].
func (a *alphabet) read(text []byte, at int) (number int32, size int) {
	r, size := utf8.DecodeRune(text[at:])
	if r == '\r' {
		r = '\n'
		if at+1 < len(text) && text[at+1] == '\n' {
			size++
		}
	}
	return a.classOf(r), size
}

func (a *alphabet) classOf(r rune) int32 {
	if page := uint(r) / pageSize; page < uint(len(a.pages)) && a.pages[page] != nil {
		if number := a.pages[page][uint8(r)]; number != 0 {
			return number
		}
	}
	return a.learn(r)
}

func (a *alphabet) learn(r rune) int32 {
	c := class{r, kindOf(r, a.multiline)}
	if c.kind != edge && !a.hasContext {
		c.kind = other
	}
	key := []byte{byte(c.kind)}
	for i, inst := range a.tests {
		if inst.MatchRune(r) {
			key = binary.AppendUvarint(key, uint64(i))
		}
	}
	number := a.numbers[string(key)]
	if c.kind == edge {
		number = edgeClass
	} else if number == 0 {
		number = int32(len(a.classes))
		a.classes = append(a.classes, c)
		a.numbers[string(key)] = number
	}
	page := int(r / pageSize)
	if missing := page + 1 - len(a.pages); missing > 0 {
		a.pages = slices.Grow(a.pages, missing)[:page+1]
	}
	if a.pages[page] == nil {
		a.pages[page] = new([pageSize]int32)
		a.size += 4 * pageSize
	}
	a.pages[page][r%pageSize] = number
	if r < utf8.RuneSelf {
		a.first[r] = number
	}
	return number
}

// kindBefore returns the kind of the character that ends at text[at]. If the
// program has no assertions, kinds do not matter and it always returns other.
func (a *alphabet) kindBefore(text []byte, at int) kind {
	if !a.hasContext {
		return other
	}
	return kindBefore(text, at, a.multiline)
}
