package regex

import (
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
)

// maxBitCost is about how many steps of a bit program take as long as the backward automaton. Making the bitmap of a
// class or a literal counts as two.
const maxBitCost = 40

// A bitProgram is an expression as steps over bitmaps, from its last part to its first. It accepts more than the
// expression does: it takes all bytes that are not ASCII for alike, and a repeated group for any run of its characters.
type bitProgram struct {
	steps    []bitStep
	classes  []simd.Class
	literals []*simd.Stencil // They are reversed, as the text will be.
	cost     int
}

// A bitStep moves or drops all the cursors at once.
type bitStep struct {
	op           bitOp
	input, other int         // These are indexes of classes, or for takeLiteral of literals.
	options      [][]bitStep // These are the branches of takeEither.
}

type bitOp uint8

const (
	takeByte     bitOp = iota // Pass one byte of a class.
	takeRun                   // Pass any number of them.
	takeLiteral               // Pass a literal.
	takeEither                // Follow each of some branches.
	keepAfter                 // Keep the cursors that come just after a byte of a class, in the original order.
	keepBefore                // Keep those that come just before one.
	keepWordEdge              // Keep those between a byte of input and another byte, or beside a byte of other.
)

// compileBits returns the bit program of a tree whose matches stay within a line. It returns nil if that would not
// be quicker than the automaton, or if a match may be empty.
func compileBits(tree *syntax.Regexp) *bitProgram {
	if countInstructions(tree) > 8*maxBitCost || mayBeEmpty(tree) {
		return nil
	}
	p := new(bitProgram)
	p.steps = p.appendSteps(nil, tree.Simplify())
	if p.cost+2*(len(p.classes)+len(p.literals)) > maxBitCost {
		return nil
	}
	return p
}

func mayBeEmpty(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpLiteral:
		return len(re.Rune) == 0
	case syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return false
	case syntax.OpConcat, syntax.OpCapture, syntax.OpPlus:
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !mayBeEmpty(sub) })
	case syntax.OpAlternate:
		return slices.ContainsFunc(re.Sub, mayBeEmpty)
	case syntax.OpRepeat:
		return re.Min == 0 || mayBeEmpty(re.Sub[0])
	}
	return true
}

func (p *bitProgram) appendSteps(steps []bitStep, re *syntax.Regexp) []bitStep {
	switch re.Op {
	case syntax.OpLiteral:
		return p.appendLiteral(steps, re)
	case syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return p.appendCharacter(steps, bytesOf(re))
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range slices.Backward(re.Sub) {
			steps = p.appendSteps(steps, sub)
		}
	case syntax.OpPlus:
		if re.Sub[0].Op == syntax.OpCharClass || re.Sub[0].Op == syntax.OpAnyCharNotNL {
			steps = p.appendStep(steps, takeByte, bytesOf(re)) // The run takes the rest of a long character.
		} else {
			steps = p.appendSteps(steps, re.Sub[0])
		}
		return p.appendStep(steps, takeRun, bytesOf(re))
	case syntax.OpStar:
		return p.appendStep(steps, takeRun, bytesOf(re))
	case syntax.OpAlternate, syntax.OpQuest:
		either := bitStep{op: takeEither}
		for _, sub := range re.Sub {
			either.options = append(either.options, p.appendSteps(nil, sub))
		}
		if re.Op == syntax.OpQuest {
			either.options = append(either.options, nil)
		}
		p.cost += len(either.options)
		return append(steps, either)
	case syntax.OpBeginLine, syntax.OpBeginText:
		return p.appendStep(steps, keepAfter, classOf("\r\n"))
	case syntax.OpEndLine, syntax.OpEndText:
		return p.appendStep(steps, keepBefore, classOf("\r\n"))
	case syntax.OpWordBoundary:
		word := bytesOf(&syntax.Regexp{Op: syntax.OpCharClass, Rune: []rune("09AZ__az")})
		steps = p.appendStep(steps, keepWordEdge, word)
		steps[len(steps)-1].other = p.classNumber(classOf(notASCII))
	}
	return steps // What is left, such as \B, is taken to hold everywhere.
}

// notASCII stands in a class for all the bytes that are not ASCII.
const notASCII = "\x80"

func (p *bitProgram) appendStep(steps []bitStep, op bitOp, class simd.Class) []bitStep {
	p.cost++
	return append(steps, bitStep{op: op, input: p.classNumber(class)})
}

func (p *bitProgram) classNumber(class simd.Class) int {
	if !slices.Contains(p.classes, class) {
		p.classes = append(p.classes, class)
	}
	return slices.Index(p.classes, class)
}

// appendCharacter appends the steps that pass one character, of however many bytes.
func (p *bitProgram) appendCharacter(steps []bitStep, class simd.Class) []bitStep {
	steps = p.appendStep(steps, takeByte, class)
	if class.Has(notASCII[0]) {
		steps = p.appendStep(steps, takeRun, classOf(notASCII))
	}
	return steps
}

// appendLiteral takes as one string each stretch of characters whose bytes are known, but for ASCII case.
func (p *bitProgram) appendLiteral(steps []bitStep, re *syntax.Regexp) []bitStep {
	const longest, caseBit = 32, 'a' - 'A'
	var reversed, ignored []byte
	flush := func() {
		if len(reversed) == 1 {
			steps = p.appendStep(steps, takeByte, classOf(string([]byte{reversed[0], reversed[0] ^ ignored[0]})))
		} else if len(reversed) > 1 {
			steps = append(steps, bitStep{op: takeLiteral, input: len(p.literals)})
			p.literals = append(p.literals, simd.NewStencil(reversed, ignored))
			p.cost++
		}
		reversed, ignored = nil, nil
	}
	for _, r := range slices.Backward(re.Rune) {
		class := bytesOf(&syntax.Regexp{Op: syntax.OpLiteral, Rune: []rune{r}, Flags: re.Flags})
		hasCases := re.Flags&syntax.FoldCase != 0 && unicode.SimpleFold(r) != r
		if isUnspellable(r) || hasCases && class.Has(notASCII[0]) {
			flush()
			steps = p.appendCharacter(steps, class)
			continue
		}
		for _, b := range slices.Backward([]byte(string(r))) {
			reversed, ignored = append(reversed, b), append(ignored, 0)
		}
		if hasCases {
			ignored[len(ignored)-1] = caseBit
		}
		if len(reversed) >= longest {
			flush()
		}
	}
	flush()
	return steps
}

func classOf(members string) (class simd.Class) {
	for i := range len(members) {
		class.Add(members[i])
	}
	return class
}

// bytesOf returns the bytes that some part of a tree can match within a line.
func bytesOf(re *syntax.Regexp) (class simd.Class) {
	var taken ByteSet
	addTaken(&taken, re)
	for b := range byte(utf8.RuneSelf) {
		if taken.Has(b) && b != '\n' && b != '\r' {
			class.Add(b)
		}
	}
	if goesBeyondASCII(re) {
		class.Add(notASCII[0])
	}
	return class
}

func goesBeyondASCII(re *syntax.Regexp) bool {
	isBeyond := func(r rune) bool {
		for other := unicode.SimpleFold(r); other != r && re.Op == syntax.OpLiteral && re.Flags&syntax.FoldCase != 0; other = unicode.SimpleFold(other) {
			if other >= utf8.RuneSelf {
				return true
			}
		}
		return r >= utf8.RuneSelf
	}
	return re.Op == syntax.OpAnyChar || re.Op == syntax.OpAnyCharNotNL || slices.ContainsFunc(re.Rune, isBeyond) || slices.ContainsFunc(re.Sub, goesBeyondASCII)
}
