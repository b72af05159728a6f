package suggest

// This file rules out pairs of words by the word index. A list of misspellings can be split into hundreds of pairs, of
// which few occur. The sieve admits nearly all the text for those together, since their letters are common.

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/text/fold"
)

const (
	// leastToScreen is the fewest pairs for which it pays to open the word index.
	leastToScreen = 4
	// mostCellsRead is how many cells of a segment are read for a pair, before it is left to a search.
	mostCellsRead = 3000
)

// mayOccur reports for each text whether the corpus may have it. It is false only for two words that are nowhere side by side.
func (s *suggester) mayOccur(texts []string) ([]bool, error) {
	if s.catalog == nil || len(texts) < leastToScreen {
		return slices.Repeat([]bool{true}, len(texts)), nil
	}
	may := make([]bool, len(texts))
	screens := make([]pairScreen, fanout.Workers(s.flags.Workers))
	return may, fanout.Each(s.ctx, len(screens), len(texts), func(worker, i int) (err error) {
		pair := fold.Loose.Append(nil, []byte(texts[i]))
		may[i] = bytes.Count(pair, []byte(" ")) != 1 || bytes.Contains(pair, []byte("'"))
		for _, each := range s.catalog.Segments {
			if !may[i] && err == nil {
				may[i], err = screens[worker].mayHave(each, pair)
			}
		}
		return err
	})
}

// A pairScreen holds the buffers of one goroutine.
type pairScreen struct {
	words  segment.WordReader
	text   segment.TextReader
	cursor wordindex.Cursor
	cells  [2][]uint64 // These are bitmaps of the cells of each word.
	folded []byte
}

// mayHave reports whether a segment may have a folded pair. Neighbours always share the cell of the second, so it reads only
// the cells that have both.
func (p *pairScreen) mayHave(s *segment.Segment, pair []byte) (bool, error) {
	parts, err := p.words.Open(s)
	if err != nil || len(parts) != 1 || len(wordindex.Uncovered(parts, s.TextSize())) > 0 {
		return true, err
	}
	for i, word := range bytes.Split(pair, []byte(" ")) {
		p.cells[i] = append(p.cells[i][:0], make([]uint64, s.TextSize()/wordindex.CellSize/64+1)...)
		c := &p.cursor
		if c.Seek(&p.words, parts[0], word); !c.Next() || !bytes.Equal(c.Key, word) || !c.IsToken() {
			return false, p.words.Blame(c.Err())
		}
		if err := parts[0].Mark(&p.words, &c.Entry, p.cells[i]); err != nil {
			return false, p.words.Blame(err)
		}
	}
	p.text.Segment = s
	read := 0
	for i, first := range p.cells[0] {
		for shared := first & p.cells[1][i]; shared != 0; shared &= shared - 1 {
			start := int64(i*64+bits.TrailingZeros64(shared)) * wordindex.CellSize
			text, err := p.text.Read(max(start-aroundSize, 0), min(start+wordindex.CellSize+aroundSize, s.TextSize()))
			if err != nil {
				return false, err
			}
			p.folded = fold.Loose.Append(p.folded[:0], text)
			if read++; read > mostCellsRead || hasWhole(p.folded, pair) {
				return true, nil
			}
		}
	}
	return false, nil
}

// hasWhole reports whether a text has a phrase as whole words.
func hasWhole(text, phrase []byte) bool {
	for from := 0; ; from++ {
		at := bytes.Index(text[from:], phrase)
		if at < 0 {
			return false
		}
		if from += at; fold.IsWholeWord(text, from, from+len(phrase)) {
			return true
		}
	}
}
