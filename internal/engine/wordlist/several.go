package wordlist

import (
	"bytes"
	"context"
	"errors"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/algo/spill"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/wire"
)

// The list of several indexes cannot be made from their lists, since a word that is rare in each may be
// common in all. So each index gives a tally of every spelling, and one Sum adds those up.
//
// A tally is a record that sorts by its folded text. It has that text, a zero, the spelling, its count, its
// count inside the subcorpus, and a document frequency. The first tally of a folded text carries the whole
// document frequency, and the others have 0.

// Totals is what the scores of a list need to know of all the text.
type Totals struct{ Items, Inside, Matches int64 }

// Tally calls emit with a tally of each spelling in one of several indexes. A tally is valid only during
// the call. If chooseNone is set, the query chooses a document of another index.
func Tally(ctx context.Context, c *catalog.Catalog, q api.WordQuery, chooseNone bool, emit func(tally []byte) error) (Totals, error) {
	j := newJob(ctx, q, 0)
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
	totals := Totals{Matches: j.matches}
	err = j.countPart(part{}, func(t *table, items, inside int64) error {
		totals.Items, totals.Inside = items, inside
		return t.eachTally(v != nil, emit)
	})
	if err == nil && v != nil {
		totals.Items = v.words
		err = v.eachTally(emit)
	}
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
func (t *table) eachTally(insideOnly bool, emit func([]byte) error) error {
	var tally, folded, spelling []byte
	for number, e := range t.entries {
		var inside int64
		if number < len(t.inside) {
			inside = t.inside[number]
		}
		if e.count == 0 || insideOnly && inside == 0 {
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

func (v *vocabulary) eachTally(emit func([]byte) error) error {
	var tally []byte
	return v.each(func(w *word) error {
		documents := w.documents()
		for spelling, count := range w.spellings() {
			tally = appendTally(tally[:0], w.folded, spelling, count, 0, documents)
			documents = 0
			if err := emit(tally); err != nil {
				return err
			}
		}
		return nil
	})
}

// A Sum makes the list of several indexes. It is for one goroutine, and must be closed.
type Sum struct {
	job     *job
	totals  Totals
	tallies *spill.Sorter
}

// NewSum returns an empty Sum.
func NewSum(ctx context.Context, q api.WordQuery) *Sum {
	j := newJob(ctx, q, 0)
	return &Sum{job: j, tallies: spill.NewSorter(0, j.Memory/shareForSorting)}
}

// Add adds some of the tallies that [Tally] gave for one index, and adds totals to the totals so far.
func (s *Sum) Add(tallies [][]byte, totals Totals) error {
	s.totals = Totals{s.totals.Items + totals.Items, s.totals.Inside + totals.Inside, s.totals.Matches + totals.Matches}
	for _, tally := range tallies {
		if err := s.tallies.Add(tally); err != nil {
			return err
		}
	}
	return nil
}

// List calls emit with the rows of the list, best first, until emit fails.
func (s *Sum) List(emit func(api.Word) error) error {
	const entriesAtOnce = 4096
	s.job.matches = s.totals.Matches
	rows, t := s.job.newRows(), new(table)
	t.reset(entriesAtOnce)
	var last []byte
	err := s.tallies.Each(func(tally []byte) error {
		folded, rest, _ := bytes.Cut(tally, []byte{0})
		if len(t.entries) >= entriesAtOnce && !bytes.Equal(folded, last) {
			if err := rows.add(t, s.totals.Items, s.totals.Inside); err != nil {
				return err
			}
			t.reset(entriesAtOnce)
		}
		last = append(last[:0], folded...)
		return t.addTally(folded, wire.NewDecoder(rest))
	})
	if err == nil {
		err = rows.add(t, s.totals.Items, s.totals.Inside)
	}
	if err == nil {
		err = rows.each(emit)
	}
	return errors.Join(err, rows.sorter.Close())
}

func (t *table) addTally(folded []byte, rest *wire.Decoder) error {
	spelling := []byte(rest.Text())
	word := t.put(keyOf(folded), folded)
	number := t.put(keyOf(spelling), spelling)
	t.entries[number].folded = word
	t.entries[number].count += rest.Int64()
	t.addInside(number, rest.Int64())
	t.spreads[word].documents += int32(rest.Int())
	return rest.Err()
}

// Close removes any temporary file.
func (s *Sum) Close() error { return s.tallies.Close() }
