package suggest

// This file rules out pairs of words by the word index. A list of misspellings can be split into hundreds of pairs, of
// which few occur. The sieve admits nearly all the text for those together, since their letters are common.

import (
	"bytes"
	"math"
	"math/bits"
	"sort"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/text/fold"
)

// leastToScreen is the fewest pairs for which it pays to open the word index.
const leastToScreen = 4

// screen returns the texts of some splits, with "" for each that is absent, or too rare to stay within its greatest cost.
func (s *suggester) screen(splits []guess, mostCosts []float64) ([]string, error) {
	texts := textsOf(splits)
	if s.catalog == nil || len(texts) < leastToScreen {
		return texts, nil
	}
	screens := make([]pairScreen, fanout.Workers(s.flags.Workers))
	return texts, fanout.Each(s.ctx, len(screens), len(texts), func(worker, i int) error {
		pair := fold.Loose.Append(nil, []byte(texts[i]))
		if bytes.Count(pair, []byte(" ")) != 1 || bytes.Contains(pair, []byte("'")) {
			return nil
		}
		lacking := 1 + sort.Search(math.MaxInt32-1, func(n int) bool {
			return phraseGuess(fuzzy.Word{Count: int64(n + 1)}, splits[i].slip).cost <= mostCosts[i]
		})
		for _, each := range s.catalog.Segments {
			most, err := screens[worker].mostIn(each, pair, lacking)
			if lacking -= most; err != nil || lacking <= 0 {
				return err
			}
		}
		texts[i] = ""
		return nil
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

// mostIn returns a high estimate of how often a segment has a folded pair. It stops counting once that is enough.
// Neighbours always share the cell of the second, so it reads only the cells that have both.
func (p *pairScreen) mostIn(s *segment.Segment, pair []byte, enough int) (count int, _ error) {
	parts, err := p.words.Open(s)
	if err != nil || len(parts) != 1 || len(wordindex.Uncovered(parts, s.TextSize())) > 0 {
		return enough, err
	}
	for i, word := range bytes.Split(pair, []byte(" ")) {
		p.cells[i] = append(p.cells[i][:0], make([]uint64, s.TextSize()/wordindex.CellSize/64+1)...)
		c := &p.cursor
		if c.Seek(&p.words, parts[0], word); !c.Next() || !bytes.Equal(c.Key, word) || !c.IsToken() {
			return 0, p.words.Blame(c.Err())
		}
		if err := parts[0].Mark(&p.words, &c.Entry, p.cells[i]); err != nil {
			return 0, p.words.Blame(err)
		}
	}
	p.text.Segment = s
	// Two common words share thousands of cells. An even sample of those mostly shows that the pair is far too rare.
	const samples = 8
	for sample := range samples {
		found, err := p.countInSample(pair, sample, samples, enough-count)
		if count += found; err != nil || count >= enough {
			return count, err
		}
		if most := 2 * samples * (count + 4); sample == 0 && most < enough {
			return most, nil
		}
	}
	return count, nil
}

// countInSample counts a pair in one of some interleaved samples of the shared cells, until it has enough.
func (p *pairScreen) countInSample(pair []byte, sample, samples, enough int) (count int, _ error) {
	for i := sample; i < len(p.cells[0]) && count < enough; i += samples {
		for shared := p.cells[0][i] & p.cells[1][i]; shared != 0; shared &= shared - 1 {
			start := int64(i*64+bits.TrailingZeros64(shared)) * wordindex.CellSize
			text, err := p.text.Read(max(start-aroundSize, 0), min(start+wordindex.CellSize+aroundSize, p.text.Segment.TextSize()))
			if err != nil {
				return 0, err
			}
			p.folded = fold.Loose.Append(p.folded[:0], text)
			count += countWhole(p.folded, pair)
		}
	}
	return count, nil
}

// countWhole returns how often a text has a phrase as whole words.
func countWhole(text, phrase []byte) (count int) {
	for from := 0; ; from++ {
		at := bytes.Index(text[from:], phrase)
		if at < 0 {
			return count
		}
		if from += at; fold.IsWholeWord(text, from, from+len(phrase)) {
			count++
		}
	}
}
