package wordindex

import (
	"bytes"
	"math"
	"slices"

	"github.com/concord-search/concord/internal/base/pages"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
)

// A lexicon numbers every stretch of a part, and every word and token of those, as written and folded.
type lexicon struct {
	span     position.Span
	table    words.Table
	meanings []uint32 // The meaning of each text as a stretch.
	complex  []complexStretch

	splitter words.Splitter
	folded   []byte
}

// The meaning of a stretch is the number of its key if it is just one word and one token, as nearly all are.
// Otherwise it is isComplex with a place in lexicon.complex.
const (
	isComplex = 1 << 31
	unknown   = math.MaxUint32 // The text has not been met as a stretch.
)

// A complexStretch is one such as "don't", which is two tokens, or "rock'n'roll", which is two words.
type complexStretch struct {
	key             uint32
	tokens          []uint32 // The keys of its tokens.
	words, wordKeys []uint32 // Its words as written, and their keys.
}

// A numberedBatch is all that a draft needs to know of a batch, so that the lexicon can go on to the next meanwhile.
type numberedBatch struct {
	end       int64
	firstCell uint32 // It counts from the first of the part, and the cells below count from it.

	meanings     []uint32 // The meaning of each stretch.
	cells        []uint16 // The cell in which each stretch starts.
	lastCells    []uint16 // The cell in which each complex stretch ends.
	documentEnds []int    // For each document that ends in the batch, how many stretches come before its end.

	texts   int // How many texts the lexicon has so far.
	complex []complexStretch
}

func newLexicon(from int64) *lexicon { return &lexicon{span: position.Span{From: from, To: from}} }

// add counts the stretches of a batch, and fills in n. It is given the offsets at which the next documents start,
// and returns those that it has not reached.
func (l *lexicon) add(b *words.Batch, n *numberedBatch, starts []int64) []int64 {
	n.meanings = l.table.Add(n.meanings[:0], b)
	l.grow()
	pages.Prefetch(l.meanings, n.meanings)
	n.cells = slices.Grow(n.cells[:0], len(n.meanings))[:len(n.meanings)]
	n.lastCells = n.lastCells[:0]
	skew := uint32(b.Base % CellSize)
	meanings, cells := n.meanings[:len(b.Starts)], n.cells[:len(b.Starts)]
	for i, start := range b.Starts {
		cells[i] = uint16((skew + uint32(start)) / CellSize)
		meaning := l.meanings[meanings[i]]
		if meaning&isComplex != 0 { // It may be unknown, too.
			if meaning == unknown {
				l.learn(meanings[i])
				meaning = l.meanings[meanings[i]]
			}
			if meaning&isComplex != 0 {
				n.lastCells = append(n.lastCells, uint16((skew+uint32(b.Ends[i])-1)/CellSize))
			}
		}
		meanings[i] = meaning
	}

	n.documentEnds = n.documentEnds[:0]
	for ; len(starts) > 0 && starts[0] <= b.End; starts = starts[1:] {
		before, _ := slices.BinarySearch(b.Starts, int32(starts[0]-b.Base))
		n.documentEnds = append(n.documentEnds, before)
	}
	n.end = b.End
	n.firstCell = uint32(b.Base/CellSize - l.span.From/CellSize)
	n.texts = l.table.Len()
	n.complex = l.complex
	l.span.To = b.End
	return starts
}

// grow keeps meanings as long as the table.
func (l *lexicon) grow() {
	old := len(l.meanings)
	l.meanings = pages.Extend(l.meanings, l.table.Len()-old)
	for i := old; i < len(l.meanings); i++ {
		l.meanings[i] = unknown
	}
}

// learn finds the meaning of a stretch that has not been met before.
func (l *lexicon) learn(number uint32) {
	defer l.grow()
	stretch := l.table.Text(number)
	l.folded = fold.Loose.Append(l.folded[:0], stretch)
	key := number
	if !bytes.Equal(l.folded, stretch) {
		key = l.foldedKey()
	}
	if words.IsSimple(stretch, l.folded) {
		l.meanings[number] = key
		return
	}
	c := complexStretch{key: key}
	for start, end := range words.Tokens(l.folded) {
		c.tokens = append(c.tokens, l.table.Number(l.folded[start:end]))
	}
	l.splitter.Split(stretch)
	for i, start := range l.splitter.Starts {
		word := stretch[start:l.splitter.Ends[i]]
		l.folded = fold.Loose.Append(l.folded[:0], word)
		c.words = append(c.words, l.table.Number(word))
		c.wordKeys = append(c.wordKeys, l.foldedKey())
	}
	l.meanings[number] = isComplex | uint32(len(l.complex))
	l.complex = append(l.complex, c)
}

// foldedKey returns the number of the key of what has just been folded.
func (l *lexicon) foldedKey() uint32 {
	if len(l.folded) == 0 {
		return l.table.Number([]byte(EmptyKey))
	}
	return l.table.Number(l.folded)
}
