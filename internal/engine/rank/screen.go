package rank

import (
	"bytes"
	"math/bits"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/text/fold"
)

// A screen is a last bound before the scorer. The postings cannot tell whether two common words stand side by side,
// so they leave much text that has no good window. A screen looks at the hash of each token of that text, without
// folding it and without a branch. It sums the tokens up by blocks, and bounds the score of each run of blocks.
//
// Its sets are sets of slots. Those are in the order typed, so a shift finds the words that follow each other.
type screen struct {
	slots [1 << simd.TokenHashBits]set // A token with each hash may fill these.
	// worths has, for each byte of a set and each value of that, the worth of those slots.
	worths [][256]worth
}

type worth struct{ sum, rarest points }

// newScreen returns nil unless every hit is one token that a term lists.
func newScreen(m *model) *screen {
	s := &screen{worths: make([][256]worth, (len(m.slots)+7)/8)}
	for number := range (m.all() &^ m.excluded).all() {
		t, w := m.terms[number], &m.weights[number]
		if t.forms == nil || m.severalTokens.has(number) {
			return nil
		}
		for form, sense := range t.forms {
			if w.gains[sense] > 0 {
				s.slots[simd.HashToken(form)] |= w.slots
			}
		}
	}
	for i, slot := range m.slots {
		best := m.weights[slot.term].best
		table, bit := &s.worths[i/8], 1<<(i%8)
		for rest, w := range table[:bit] {
			table[bit|rest] = worth{w.sum + best, max(w.rarest, best)}
		}
	}
	return s
}

// A block sums up some consecutive tokens.
type block struct {
	present, adjacent, near set
	gap                     int   // So many of the tokens are certainly not hits.
	first, last             int32 // Its tokens start between these offsets.
}

func (b *block) add(other *block) {
	b.present |= other.present
	b.adjacent |= other.adjacent
	b.near |= other.near
}

func (s *screen) upperBound(b *block) (c upperBound) {
	for i := range s.worths {
		w := s.worths[i][uint8(b.present>>(8*i&63))]
		c.others += w.sum
		c.rarest = max(c.rarest, w.rarest)
	}
	c.others -= c.rarest
	c.bonuses = repeatPoints + nearPoints*points(bits.OnesCount64(uint64(b.near))) + (adjacentPoints-nearPoints)*points(bits.OnesCount64(uint64(b.adjacent)))
	return c
}

// screenBuffers is the memory that a screen needs of a worker.
type screenBuffers struct {
	text   []byte
	tokens simd.TokenHasher
	blocks []block
}

// narrow looks at the windows that start in text[:own]. Those that may score threshold start in text[from:to], and
// their hits start before end. It rules nothing out if the text has letters that do not fold to ASCII.
func (s *screen) narrow(w *screenBuffers, text []byte, own int, threshold points) (from, to, end int) {
	ascii, ok := w.asASCII(text)
	if !ok {
		return 0, own, len(text)
	}
	shrinkage := len(text) - len(ascii) // A token may start so much later in the text.
	w.tokens.Hash(ascii)
	w.blocks = s.appendBlocks(w.blocks[:0], &w.tokens, len(ascii))
	blocks := w.blocks
	var all block
	for i := range blocks {
		all.add(&blocks[i])
	}
	if !s.upperBound(&all).reaches(0, threshold) {
		return 0, 0, 0
	}
	from = own
	for first := 0; first < len(blocks) && int(blocks[first].first) < own; first++ {
		if last, ok := s.longestRun(blocks[first:], threshold); ok {
			from = min(from, int(blocks[first].first))
			to = min(own, int(blocks[first].last)+shrinkage+1)
			end = max(end, int(last)+shrinkage+1)
		}
	}
	return from, max(from, to), end
}

// longestRun reports whether a window that starts in the first of some blocks may score threshold. If so, it returns
// the start of the last token that the window can have.
func (s *screen) longestRun(blocks []block, threshold points) (last int32, ok bool) {
	var all block
	size := 0
	for ; size < len(blocks) && blocks[size].first-blocks[0].last < maxPassage; size++ {
		all.add(&blocks[size])
	}
	most := s.upperBound(&all)
	var run block // Its gap is that of the blocks between its first and its last.
	for i := 0; i < size && most.reaches(run.gap, threshold); i++ {
		run.add(&blocks[i])
		if s.upperBound(&run).reaches(run.gap, threshold) {
			last, ok = blocks[i].last, true
		}
		if i > 0 {
			run.gap += blocks[i].gap
		}
	}
	return last, ok
}

func (s *screen) appendBlocks(blocks []block, tokens *simd.TokenHasher, size int) []block {
	var recent [maxLink]set
	var first int32
	for i := range len(tokens.Hashes) / simd.TokensPerGroup {
		blocks = append(blocks, block{first: first, last: int32(size)})
		b := &blocks[len(blocks)-1]
		b.present, b.adjacent, b.near, b.gap = s.sumUp((*[simd.TokensPerGroup]uint16)(tokens.Hashes[i*simd.TokensPerGroup:]), &recent)
		if i < len(tokens.Offsets) {
			first = tokens.Offsets[i]
			b.last = first + simd.OffsetStep - 1
		}
	}
	return blocks
}

// sumUp returns the sets and the gap of a block. recent has the slots of the last tokens before it, the latest first.
func (s *screen) sumUp(hashes *[simd.TokensPerGroup]uint16, recent *[maxLink]set) (present, adjacent, near set, gap int) {
	const mask = 1<<simd.TokenHashBits - 1
	back1, back2, back3 := recent[0], recent[1], recent[2]
	for i := 0; i < len(hashes)-1; i += 2 { // Two tokens at a time share some of the work.
		first, second := s.slots[hashes[i]&mask], s.slots[hashes[i+1]&mask]
		present |= first | second
		adjacent |= first&(back1<<1) | second&(first<<1)
		beforeFirst, beforeSecond := back1|back2|back3, back1|back2|first
		near |= first&(beforeFirst<<1|beforeFirst<<2) | second&(beforeSecond<<1|beforeSecond<<2)
		gap += int((first-1)>>63 + (second-1)>>63) // No set has its highest bit, since there are at most maxTyped slots.
		back1, back2, back3 = second, first, back1
	}
	*recent = [maxLink]set{back1, back2, back3}
	return present, adjacent, near, gap
}

// asASCII returns a text whose runs of ASCII letters and digits are the tokens that folding would give, apart from
// their case. It is no longer than the text. It reports false if there is no such text.
func (w *screenBuffers) asASCII(text []byte) (_ []byte, ok bool) {
	w.text = w.text[:0]
	copied, at := 0, 0
	for at < len(text) && !utf8.RuneStart(text[at]) { // No hit starts inside a character.
		at++
	}
	for at = simd.FirstHigh(text, at); at < len(text) && utf8.FullRune(text[at:]); at = simd.FirstHigh(text, at) {
		r, size := utf8.DecodeRune(text[at:])
		if '\u2010' <= r && r <= '\u2027' { // Dashes and quotation marks, which are common, part two tokens as they are.
			at += size
			continue
		}
		w.text = append(w.text, text[copied:at]...)
		start := len(w.text)
		w.text = fold.Loose.Append(w.text, text[at:at+size])
		if folded := w.text[start:]; len(folded) > size || bytes.ContainsFunc(folded, isWideWordRune) {
			return nil, false
		}
		at += size
		copied = at
	}
	if copied == 0 {
		return text, true
	}
	w.text = append(w.text, text[copied:]...)
	return w.text, true
}

func isWideWordRune(r rune) bool { return r >= utf8.RuneSelf && fold.IsWordRune(r) }
