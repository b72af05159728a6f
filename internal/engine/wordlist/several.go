package wordlist

import (
	"context"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/text/fold"
)

// The list of several indexes cannot be made from their lists, since a word that is rare in each may be
// common in all. So each index gives a tally of every spelling, and those are added up (sum.go).
//
// A tally is a record that sorts by its folded text. It has that text, a zero, the spelling, its count, its
// count inside the subcorpus, and a document frequency. The first tally of a folded text carries the whole
// document frequency, and the others have 0.

// Totals is what a list needs to know of all the text, beside the tallies.
type Totals struct {
	Items, Inside, Matches int64
	// Unsent is the highest count that an item can have if Selection.Commonest has left it out.
	Unsent int64 `cbor:",omitzero"`
}

// A Selection asks an index for only some of its tallies. At most one field is set.
type Selection struct {
	Commonest int      // This asks for the first rows of a list of frequencies, with one tally for each.
	Inside    bool     // This asks for the counts inside the subcorpus, and no others.
	Texts     [][]byte // This asks for the tallies of these folded texts, which are in order.
}

// Tally calls emit with a tally of each selected spelling in one of several indexes. A tally is valid only during
// the call. If chooseNone is set, the query chooses a document of another index.
func Tally(ctx context.Context, c *catalog.Catalog, q api.WordQuery, only Selection, chooseNone bool, emit func(tally []byte) error) (Totals, error) {
	if only.Commonest > 0 {
		return tallyCommonest(ctx, c, q, only.Commonest, emit)
	}
	j := newJob(ctx, q, 0)
	j.insideOnly = only.Inside
	var chosen []catalog.Extent
	var err error
	if !chooseNone {
		chosen, err = j.choose(c)
	}
	var v *vocabulary
	if err == nil {
		v, err = j.begin(c, chosen)
	}
	if err != nil {
		return Totals{}, err
	}
	if j.Ngram > 1 && len(only.Texts) > 0 {
		j.sketch = j.sketchOf(only.Texts)
	}
	totals := Totals{Matches: j.matches}
	err = j.countPart(part{}, func(t *table, items, inside int64) error {
		totals.Inside = inside
		if !j.insideOnly {
			totals.Items = items
		}
		return t.eachTally(j.insideOnly, only.Texts, emit)
	})
	if err == nil && v != nil {
		totals.Items = v.words
		err = v.eachTally(only.Texts, emit)
	}
	return totals, err
}

func tallyCommonest(ctx context.Context, c *catalog.Catalog, q api.WordQuery, limit int, emit func([]byte) error) (totals Totals, _ error) {
	q.Limit, q.MinCount = limit, 0
	var tally, folded []byte
	var rows int
	err := List(ctx, c, q, 0, func(w api.Word) error {
		if rows++; rows == limit {
			totals.Unsent = w.Count
		}
		usual := []byte(w.Text)
		folded = fold.Loose.Append(folded[:0], usual)
		tally = appendTally(tally[:0], folded, usual, w.Count, 0, w.Documents)
		return emit(tally)
	})
	return totals, err
}

func appendTally(tally wire.Encoder, folded, spelling []byte, count, inside, documents int64) wire.Encoder {
	tally = append(append(tally, folded...), 0)
	tally.Text(string(spelling))
	tally.Int64(count)
	tally.Int64(inside)
	tally.Int64(documents)
	return tally
}

// eachTally emits the tallies of a table. If insideOnly is set, they have nothing but the counts inside the subcorpus.
// Unless texts is empty, only those folded texts get tallies.
func (t *table) eachTally(insideOnly bool, texts [][]byte, emit func([]byte) error) error {
	var tally, folded, spelling []byte
	isListed := make([]bool, len(t.entries))
	for _, text := range texts {
		if number, _ := t.find(keyOf(text), text); number >= 0 {
			isListed[number] = true
		}
	}
	for number, e := range t.entries {
		var inside int64
		if number < len(t.inside) {
			inside = t.inside[number]
		}
		if e.count == 0 || insideOnly && inside == 0 || len(texts) > 0 && !isListed[e.folded] {
			continue
		}
		count, documents := e.count, int64(t.spreads[e.folded].documents)
		if insideOnly {
			count, documents = 0, 0
		}
		t.spreads[e.folded].documents = 0
		folded, spelling = t.appendText(folded[:0], e.folded), t.appendText(spelling[:0], int32(number))
		tally = appendTally(tally[:0], folded, spelling, count, inside, documents)
		if err := emit(tally); err != nil {
			return err
		}
	}
	return nil
}

// eachTally emits the tallies of some folded texts, or of all if there are none.
func (v *vocabulary) eachTally(texts [][]byte, emit func([]byte) error) error {
	var tally []byte
	use := func(w *word) error {
		documents := w.documents()
		for _, s := range w.spellings() {
			tally = appendTally(tally[:0], w.folded, s.text, s.count, 0, documents)
			documents = 0
			if err := emit(tally); err != nil {
				return err
			}
		}
		return nil
	}
	if len(texts) == 0 {
		return v.each(use)
	}
	return v.eachOf(slices.All(texts), func(_ int, w *word) error { return use(w) })
}
