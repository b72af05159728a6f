package regex

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/text/position"
)

// bitBlock is how much text a bit program takes at once. With the byte before it, its bitmaps are whole words, and all
// stay in the first cache.
const bitBlock = 8<<10 - 1

// A bitMatcher finds where matches may start, 64 places at a time, by the bitwise data parallelism of Cameron and others
// ("Bitwise data parallelism in regular expression matching", 2014). A bitmap has a cursor at each place up to which the
// expression matches so far. A shift moves them all over a character, and an addition over a run.
//
// Carries go one way only, and it is the starts that are wanted. So the text is reversed: cursor i stands i bytes
// before the end of the block. Nothing is known of the text after a block, so cursor 0 is set after every step.
type bitMatcher struct {
	*bitProgram
	reversed    []byte
	ofClass     [][]uint64
	ofLiteral   [][]uint64
	spareBitmap [][]uint64
}

// HasBitProgram reports whether [Machine.AppendStarts] can be used, and is quicker than [Machine.Mark].
func (e *Expression) HasBitProgram() bool { return simd.HasBitmapKernels() && e.bits() != nil }

// AppendStarts is like [Machine.Mark], but appends the places from text[from] to just before text[to], in order.
// How many of them start no match depends on the expression and the text.
func (m *Machine) AppendStarts(starts []int32, text []byte, from, to int) []int32 {
	if m.bits == nil {
		p := m.expression.bits()
		m.bits = &bitMatcher{bitProgram: p, ofClass: make([][]uint64, len(p.classes)), ofLiteral: make([][]uint64, len(p.literals))}
	}
	for ; from < to; from += bitBlock {
		starts = m.bits.appendStarts(starts, text, from, min(from+bitBlock, to))
	}
	return starts
}

func (m *bitMatcher) appendStarts(starts []int32, text []byte, from, to int) []int32 {
	m.load(text, from, to)
	cursors := m.takeBitmap()
	for i := range cursors {
		cursors[i] = ^uint64(0)
	}
	m.run(m.steps, cursors)
	for i, word := range slices.Backward(cursors) {
		for word != 0 {
			bit := bits.Len64(word) - 1
			word &^= 1 << (bit & 63)
			if at := to - 64*i - bit; from <= at && at < to && (utf8.RuneStart(text[at]) || !isInsideCharacter(text, at)) {
				starts = append(starts, int32(at))
			}
		}
	}
	m.spareBitmap = append(m.spareBitmap, cursors)
	return starts
}

func isInsideCharacter(text []byte, at int) bool {
	start := position.StepBack(text, at)
	_, size := utf8.DecodeRune(text[start:])
	return start < at && at < start+size
}

// load reverses a block and the byte before it, and makes the bitmap of each class and literal.
func (m *bitMatcher) load(text []byte, from, to int) {
	m.reversed = slices.Grow(m.reversed[:0], to-from+1)[:to-from]
	simd.Reverse(m.reversed, text[from:to])
	if from > 0 {
		m.reversed = append(m.reversed, text[from-1])
	} else {
		m.reversed = append(m.reversed, '\n')
	}
	for i := range m.classes {
		m.ofClass[i] = m.classes[i].Mark(m.ofClass[i], m.reversed)
	}
	for i, literal := range m.literals {
		m.ofLiteral[i] = literal.Mark(m.ofLiteral[i], m.reversed)
	}
}

// takeBitmap returns a bitmap of the block's size, with any content.
func (m *bitMatcher) takeBitmap() (bitmap []uint64) {
	if last := len(m.spareBitmap) - 1; last >= 0 {
		bitmap, m.spareBitmap = m.spareBitmap[last], m.spareBitmap[:last]
	}
	words := (len(m.reversed) + 63) / 64
	return slices.Grow(bitmap[:0], words)[:words]
}

func (m *bitMatcher) run(steps []bitStep, cursors []uint64) {
	for i := range steps {
		switch s := &steps[i]; s.op {
		case takeByte:
			advance(cursors, m.ofClass[s.input], 1)
		case takeLiteral:
			advance(cursors, m.ofLiteral[s.input], uint(m.literals[s.input].Size()))
		case takeRun:
			advanceOverRuns(cursors, m.ofClass[s.input])
		case takeEither:
			m.runEach(s.options, cursors)
		case keepAfter:
			for i, word := range m.ofClass[s.input] {
				cursors[i] &= word
			}
		case keepBefore:
			var last uint64
			for i, word := range m.ofClass[s.input] {
				cursors[i] &= word<<1 | last>>63
				last = word
			}
		case keepWordEdge:
			var lastInWord, lastUnknown uint64
			for i, inWord := range m.ofClass[s.input] {
				unknown := m.ofClass[s.other][i]
				cursors[i] &= inWord ^ (inWord<<1 | lastInWord>>63) | unknown | unknown<<1 | lastUnknown>>63
				lastInWord, lastUnknown = inWord, unknown
			}
		}
		cursors[0] |= 1
	}
}

func (m *bitMatcher) runEach(options [][]bitStep, cursors []uint64) {
	before, branch := m.takeBitmap(), m.takeBitmap()
	copy(before, cursors)
	m.run(options[0], cursors)
	for _, steps := range options[1:] {
		copy(branch, before)
		m.run(steps, branch)
		for i, word := range branch {
			cursors[i] |= word
		}
	}
	m.spareBitmap = append(m.spareBitmap, before, branch)
}

// advance moves by size the cursors at which something fits, and drops the others. It sets the first cursors, since
// the thing may reach past the end of the block.
func advance(cursors, fits []uint64, size uint) {
	carried := uint64(1)<<size - 1
	fits = fits[:len(cursors)]
	for i, word := range cursors {
		high, low := bits.Mul64(word&fits[i], 1<<(size&63)) // One multiplication shifts both ways.
		cursors[i] = low | carried
		carried = high
	}
}

// advanceOverRuns adds a cursor at every place that some cursor can reach over bytes of a class. Adding a cursor to
// the class's bitmap sends a carry to the end of its run. This is the MatchStar of the paper.
func advanceOverRuns(cursors, class []uint64) {
	var carry uint64
	class = class[:len(cursors)]
	for i, word := range cursors {
		var sum uint64
		sum, carry = bits.Add64(word&class[i], class[i], carry)
		cursors[i] = sum ^ class[i] | word
	}
}
