package fuzzy

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/text/fold"
)

// A Word is all the spellings that fold to the same text.
type Word struct {
	Text  string // Text is the commonest spelling.
	Count int64  // Count is the total of all the spellings.
}

// A Dictionary is the sum of one or more layers. A small layer of changes over a large
// one saves rewriting the large one. A Dictionary is safe for concurrent use.
type Dictionary struct{ layers []*layer }

// Open returns the dictionary of layers that [Write] wrote. They must stay readable.
//
// A layer from an earlier release, which folded some letters differently, gives the same answers
// as a new one. But Open has to read all its words, so it is worth writing again.
func Open(layers ...*io.SectionReader) (*Dictionary, error) {
	d := new(Dictionary)
	rekeyed := map[string]int64{}
	for _, source := range layers {
		l, err := openLayer(source)
		if err == nil && l.edition != fold.Edition {
			err = l.rekey(rekeyed)
		}
		if err != nil {
			return nil, err
		}
		d.layers = append(d.layers, l)
	}
	if len(rekeyed) > 0 {
		current, err := New(rekeyed)
		if err != nil {
			return nil, err
		}
		d.layers = append(d.layers, current.layers...)
	}
	return d, nil
}

// New returns a dictionary in memory, given the count of each spelling.
func New(counts map[string]int64) (*Dictionary, error) {
	var encoded bytes.Buffer
	if err := Write(&encoded, counts); err != nil {
		return nil, err
	}
	return Open(io.NewSectionReader(bytes.NewReader(encoded.Bytes()), 0, int64(encoded.Len())))
}

// Spellings calls yield with each spelling and its count, once for each layer that has it.
func (d *Dictionary) Spellings(yield func(text string, count int64)) (err error) {
	defer recoverInto(&err)
	for _, l := range d.layers {
		l.preload(offsetsPart, recordsPart)
		for number := range l.words() {
			l.eachSpelling(number, func(text []byte, count int64) { yield(string(text), count) })
		}
	}
	return nil
}

// An entry is a word with its key.
type entry struct {
	key string
	Word
}

// entry adds up what all layers say of the word that has this number in the
// layer home. The word's count is 0 if the layers cancel out.
func (d *Dictionary) entry(home *layer, number int) entry {
	type tally struct {
		text  []byte
		count int64
	}
	key, _ := home.record(number)
	tallies := make([]tally, 0, 8)
	add := func(text []byte, count int64) {
		if i := slices.IndexFunc(tallies, func(t tally) bool { return bytes.Equal(t.text, text) }); i >= 0 {
			tallies[i].count += count
		} else {
			tallies = append(tallies, tally{text, count})
		}
	}
	for _, l := range d.layers {
		if l == home {
			l.eachSpelling(number, add)
		} else if number, ok := l.forward().get(string(key)); ok {
			l.eachSpelling(number, add)
		}
	}
	e := entry{key: string(key)}
	usual := tally{}
	for _, t := range tallies {
		e.Count += max(t.count, 0)
		// Of spellings that tie, lower case sorts last and wins.
		if cmp.Or(cmp.Compare(t.count, usual.count), bytes.Compare(t.text, usual.text)) > 0 {
			usual = t
		}
	}
	e.Text = e.key
	if !bytes.Equal(usual.text, key) {
		e.Text = string(usual.text)
	}
	return e
}

// gather returns, in key order, the words that search yields in any layer.
func (d *Dictionary) gather(search func(l *layer, yield func(number int))) (entries []entry) {
	for _, l := range d.layers {
		numbers := make([]int, 0, 64)
		search(l, func(number int) { numbers = append(numbers, number) })
		slices.Sort(numbers)
		numbers = slices.Compact(numbers)
		entries = slices.Grow(entries, len(numbers))
		for _, number := range numbers {
			if e := d.entry(l, number); e.Count > 0 {
				entries = append(entries, e)
			}
		}
	}
	if len(d.layers) > 1 {
		slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.key, b.key) })
	}
	return slices.Compact(entries)
}

func (d *Dictionary) lookUp(key string) (entry, bool) {
	for _, l := range d.layers {
		if number, ok := l.forward().get(key); ok {
			e := d.entry(l, number)
			return e, e.Count > 0
		}
	}
	return entry{}, false
}

// Lookup returns the word of which text is a spelling. Its Count is 0 if there is none.
func (d *Dictionary) Lookup(text string) (word Word, err error) {
	defer recoverInto(&err)
	e, _ := d.lookUp(fold.Loose.String(text))
	return e.Word, nil
}
