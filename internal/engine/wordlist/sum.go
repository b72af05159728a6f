package wordlist

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/algo/spill"
	"github.com/concord-search/concord/internal/format/wire"
)

// Several stands for several indexes that share no document.
type Several struct {
	// Ask has each index answer with [Tally], and calls add with what they give, one call at a time.
	Ask func(q api.WordQuery, only Selection, add func(tallies [][]byte, totals Totals) error) error
	// CanSelect says that every index understands a Selection. If not, each is asked for all its tallies.
	CanSelect bool
}

// errTooMany says that so many texts may be in a list that it is better to ask for all.
var errTooMany = errors.New("too many candidates")

// List calls emit with the rows that one index of all the documents would give, until emit fails.
//
// Most lists take two rounds. The first finds the candidates, which are the texts that may be in the list, and
// the second asks for the tallies of those alone.
func (s Several) List(ctx context.Context, q api.WordQuery, emit func(api.Word) error) error {
	err := errTooMany
	switch {
	case !s.CanSelect:
	case q.List == api.Frequencies && q.Limit > 0:
		err = s.listCommonest(ctx, q, emit)
	case q.List != api.Frequencies && q.Ngram <= 1:
		err = s.listInside(ctx, q, emit)
	}
	if !errors.Is(err, errTooMany) {
		return err
	}
	sum := newTallySum(ctx, q)
	return sum.finish(s.Ask(q, Selection{}, sum.add), emit)
}

// listCommonest takes the commonest items of each index as candidates. No other item can have more than the sum of
// the lowest counts that were sent, so the list is right if its last row has more than that. If not, it asks for more.
// This is the threshold algorithm of Fagin, Lotem and Naor, "Optimal aggregation algorithms for middleware" (2003).
func (s Several) listCommonest(ctx context.Context, q api.WordQuery, emit func(api.Word) error) error {
	const spare, growth, maxDepth = 4, 16, 1 << 17
	for depth := spare * (min(q.Limit, maxDepth) + 1); depth <= maxDepth; depth *= growth {
		var found candidates
		var unsent int64
		err := s.Ask(q, Selection{Commonest: depth}, func(tallies [][]byte, totals Totals) error {
			unsent += totals.Unsent
			return found.add(tallies)
		})
		if err != nil || len(found.texts) == 0 {
			return err
		}
		var list []api.Word
		sum := newTallySum(ctx, q)
		err = sum.finish(s.Ask(q, found.selection(), sum.add), func(w api.Word) error {
			list = append(list, w)
			return nil
		})
		if err != nil {
			return err
		} else if unsent < max(q.MinCount, 1) || len(list) == q.Limit && list[q.Limit-1].Count > unsent {
			for i := 0; i < len(list) && err == nil; i++ {
				err = emit(list[i])
			}
			return err
		}
	}
	return errTooMany
}

// listInside takes the words of the subcorpus as candidates, and then asks for their totals in all the text.
func (s Several) listInside(ctx context.Context, q api.WordQuery, emit func(api.Word) error) error {
	var found candidates
	sum := newTallySum(ctx, q)
	err := s.Ask(q, Selection{Inside: true}, func(tallies [][]byte, totals Totals) error {
		return errors.Join(found.add(tallies), sum.add(tallies, totals))
	})
	if err == nil && len(found.texts) > 0 {
		err = s.Ask(api.WordQuery{List: api.Frequencies, Workers: q.Workers}, found.selection(), sum.add)
	}
	return sum.finish(err, emit)
}

// candidates is a set of folded texts that fits in one request. The zero value is empty.
type candidates struct {
	texts map[string]bool
	size  int
}

func (c *candidates) add(tallies [][]byte) error {
	const overhead, maxSize = 24, 8 << 20
	if c.texts == nil {
		c.texts = map[string]bool{}
	}
	for _, tally := range tallies {
		if folded, _, _ := bytes.Cut(tally, []byte{0}); !c.texts[string(folded)] {
			c.texts[string(folded)] = true
			c.size += len(folded) + overhead
		}
	}
	if c.size > maxSize {
		return errTooMany
	}
	return nil
}

func (c *candidates) selection() (only Selection) {
	for _, text := range slices.Sorted(maps.Keys(c.texts)) {
		only.Texts = append(only.Texts, []byte(text))
	}
	return only
}

// A tallySum adds up tallies. It is for one goroutine, and must be finished.
type tallySum struct {
	job     *job
	totals  Totals
	tallies *spill.Sorter
}

func newTallySum(ctx context.Context, q api.WordQuery) *tallySum {
	j := newJob(ctx, q, 0)
	return &tallySum{job: j, tallies: spill.NewSorter(0, j.Memory/shareForSorting)}
}

// add adds some of the tallies that [Tally] gave for one index, and adds totals to the totals so far.
func (s *tallySum) add(tallies [][]byte, totals Totals) error {
	s.totals.Items += totals.Items
	s.totals.Inside += totals.Inside
	s.totals.Matches += totals.Matches
	for _, tally := range tallies {
		if err := s.tallies.Add(tally); err != nil {
			return err
		}
	}
	return nil
}

// finish lists the rows, unless the tallies came with an error. It removes any temporary file.
func (s *tallySum) finish(err error, emit func(api.Word) error) error {
	if err == nil {
		err = s.list(emit)
	}
	return errors.Join(err, s.tallies.Close())
}

// list calls emit with the rows of the list, best first, until emit fails.
func (s *tallySum) list(emit func(api.Word) error) error {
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
