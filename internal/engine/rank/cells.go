package rank

import (
	"bytes"
	"math"
	"slices"

	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/text/position"
)

// A segment's text is cut into cells of cellSize bytes. Each term has a bitmap of the cells in which it may start.
// It comes from the postings of the word index, and where there are none, from the sieve.
const (
	cellSize      = wordindex.CellSize
	cellsPerBlock = sieve.BlockSize / cellSize
)

// A location says where the terms of a job may be in one segment.
type location struct {
	segment *segment.Segment
	parts   []*wordindex.Part
	cells   [][]uint64 // Each term has a bitmap, with one spare word after the segment's last cell.
	// keys has, for each term, the most different tokens that can be its hits. It is at most manyKeys.
	keys []uint64
}

// manyKeys is more than a cell has tokens.
const manyKeys = cellSize

func (l *location) words() int { return int(l.segment.TextSize()/cellSize/64) + 2 }

// hasLeads reports whether the postings cover word i of the bitmaps, and what a window can reach from there. Postings
// list a token in the cells of the next few tokens too (its leads), so two hits that stand close then share a cell.
func (l *location) hasLeads(i int) bool {
	from, to := int64(i)*64*cellSize, min(int64(64*(i+1)+reach)*cellSize, l.segment.TextSize())
	return slices.ContainsFunc(l.parts, func(p *wordindex.Part) bool { return p.From <= from-maxPassage && to <= p.To })
}

// locate fills in the bitmap of one term.
func (l *location) locate(w *worker, number int, t *term, isExhaustive bool) error {
	cells := l.cells[number]
	signatures := l.segment.Sieve(&w.finder.text)
	unlisted := wordindex.Uncovered(l.parts, l.segment.TextSize())
	l.keys[number] = manyKeys
	if isExhaustive {
		markBlocks(cells, signatures.All(), position.Span{To: l.segment.TextSize()})
		return nil
	} else if t.phrase != nil { // A phrase is matched by its letters, so its tokens may be other than those typed.
		unlisted = []position.Span{{To: l.segment.TextSize()}}
	} else if err := l.markPostings(w, number, t); err != nil {
		return w.words.Blame(err)
	}
	hasSeveralTokens := t.hasSeveralTokens()
	if len(unlisted) == 0 && !hasSeveralTokens {
		return nil
	}
	blocks, err := t.candidates(signatures)
	if err != nil {
		return err
	}
	// The postings know only the first token, and the sieve knows what follows it.
	var before uint64
	for i := 0; i < len(cells) && hasSeveralTokens; i++ {
		own := cellsOfBlocks(blocks, i)
		cells[i] &= own | own<<(reach-1) | before>>(64-(reach-1)) // A hit may lead into the next block.
		before = own
	}
	for _, span := range unlisted {
		markBlocks(cells, blocks, span)
	}
	return nil
}

// markPostings sets the cells of every token with which a hit of a term may start.
func (l *location) markPostings(w *worker, number int, t *term) error {
	if _, err := w.words.Open(l.segment); err != nil {
		return err
	}
	tokens, arePrefixes := t.firstTokens()
	l.keys[number] = 0
	for _, part := range l.parts {
		var keys uint64
		for _, token := range tokens {
			c := &w.cursor
			for c.Seek(&w.words, part, token); c.Next() && (bytes.Equal(c.Key, token) || arePrefixes && bytes.HasPrefix(c.Key, token)); {
				if !c.IsToken() {
					continue
				}
				keys++
				if err := part.Mark(&w.words, &c.Entry, l.cells[number]); err != nil {
					return err
				}
			}
			if c.Err() != nil {
				return c.Err()
			}
		}
		l.keys[number] = min(max(l.keys[number], keys), manyKeys)
	}
	return nil
}

// markBlocks sets the cells that touch a span and lie in some blocks.
func markBlocks(cells []uint64, blocks sieve.Blocks, span position.Span) {
	first, last := int(span.From/cellSize), int((span.To-1)/cellSize)
	for i := first / 64; i <= last/64 && span.Size() > 0; i++ {
		cells[i] |= cellsOfBlocks(blocks, i) & cellsBetween(i, first, last)
	}
}

// cellsBetween returns those of the cells of a bitmap's word i that lie from one cell to another, both included.
func cellsBetween(i, first, last int) uint64 {
	const all uint64 = math.MaxUint64
	return all << max(first-64*i, 0) & (all >> max(64*i+63-last, 0))
}

const blocksPerWord = 64 / cellsPerBlock

// cellsOfBlocks returns word i of the bitmap of the cells that lie in some blocks.
func cellsOfBlocks(blocks sieve.Blocks, i int) (cells uint64) {
	first := i * blocksPerWord
	for n := 0; n < blocksPerWord && first/64 < len(blocks); n++ {
		cells |= blocks[first/64] >> (first%64 + n) & 1 * (1<<cellsPerBlock - 1) << (n * cellsPerBlock)
	}
	return cells
}

// blocks returns the blocks that have a cell of some term.
func (l *location) blocks(term int) sieve.Blocks {
	blocks := l.segment.Sieve(nil).None()
	for i, word := range l.cells[term] {
		for block := i * blocksPerWord; word != 0 && block/64 < len(blocks); block, word = block+1, word>>cellsPerBlock {
			blocks[block/64] |= min(word&(1<<cellsPerBlock-1), 1) << (block % 64)
		}
	}
	return blocks
}

// variety fills in, for some consecutive cells, a lower bound on how many different tokens start in each.
func (l *location) variety(w *worker, first int, variety []byte) error {
	clear(variety)
	if _, err := w.words.Open(l.segment); err != nil {
		return err
	}
	for _, part := range l.parts {
		if err := part.Variety(&w.words, first, variety); err != nil {
			return w.words.Blame(err)
		}
	}
	return nil
}
