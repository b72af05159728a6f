package wordlist

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/algo/spill"
	"github.com/concord-search/concord/internal/text/words"
)

// rows holds the rows of a list so far.
//
// Each row is a record whose bytes sort into the right order: eight bytes that fall as its score rises, its
// folded text, and a zero. Its count, total and document frequency follow, and then its spelling.
type rows struct {
	*job
	sorter           *spill.Sorter
	inside, allItems int64
	splitter         words.Splitter
	record, a, b     []byte
}

func (j *job) newRows() *rows {

	return &rows{job: j, sorter: spill.NewSorter(j.Limit, j.Memory/shareForSorting)}
}

// A sum adds up the counts of all the spellings of one folded text.
type sum struct {
	total, inside int64
	usual         int32 // This is the entry of the commonest spelling.
}

// add adds the rows of a table, given the number of items in the whole corpus and in the subcorpus.
func (r *rows) add(t *table, allItems, inside int64) error {
	r.allItems, r.inside = allItems, inside
	sums := make([]sum, len(t.entries))
	for number, e := range t.entries {
		if e.count == 0 {
			continue
		}
		s := &sums[e.folded]
		if s.total == 0 || r.isMoreUsual(t, int32(number), s.usual) {
			s.usual = int32(number)
		}
		s.total += e.count
		if number < len(t.inside) {
			s.inside += t.inside[number]
		}
	}
	for number, s := range sums {
		if err := r.addOne(t, int32(number), s); err != nil {
			return err
		}
	}
	return r.ctx.Err()
}

// isMoreUsual reports whether one spelling is commoner than another. In a tie, lower case sorts last and wins,
// as in the vocabulary.
func (r *rows) isMoreUsual(t *table, number, other int32) bool {
	if own, its := t.entries[number].count, t.entries[other].count; own != its {
		return own > its
	}
	r.a, r.b = t.appendText(r.a[:0], number), t.appendText(r.b[:0], other)
	return bytes.Compare(r.a, r.b) > 0
}

func (r *rows) addOne(t *table, folded int32, s sum) error {
	count, rank := s.total, uint64(s.total)
	if r.List != api.Frequencies {
		c := contingency{s.inside, s.total, r.inside, r.allItems}
		if !c.isAttracted() {
			return nil
		}
		// The bits of floats that are not negative sort as the numbers do.
		count, rank = s.inside, math.Float64bits(c.logLikelihood())
	}
	r.record = binary.BigEndian.AppendUint64(r.record[:0], ^rank)
	if count < max(r.MinCount, 1) || !r.sorter.Wants(r.record) {
		return nil
	}
	r.record = t.appendText(r.record, folded)
	if r.isStopped(r.record[8:]) {
		return nil
	}
	r.record = append(r.record, 0)
	for _, n := range [...]int64{count, s.total, int64(t.spreads[folded].documents)} {
		r.record = binary.AppendUvarint(r.record, uint64(n))
	}
	r.record = t.appendText(r.record, s.usual)
	return r.sorter.Add(r.record)
}

// isStopped reports whether a folded text, or any word of it, is a stop word.
func (r *rows) isStopped(text []byte) bool {
	if len(r.stop) == 0 || r.Ngram == 1 || r.stop[string(text)] {
		return r.stop[string(text)]
	}
	r.splitter.Split(text)
	for i, start := range r.splitter.Starts {
		if r.stop[string(text[start:r.splitter.Ends[i]])] {
			return true
		}
	}
	return false
}

func (r *rows) each(emit func(api.Word) error) error {
	return r.sorter.Each(func(record []byte) error {
		_, rest, _ := bytes.Cut(record[8:], []byte{0})
		next := func() int64 {
			n, size := binary.Uvarint(rest)
			rest = rest[size:]
			return int64(n)
		}
		w := api.Word{Count: next(), Total: next(), Documents: next()}
		w.Text = string(rest)
		switch c := (contingency{w.Count, w.Total, r.inside, r.allItems}); r.List {
		case api.Collocates:
			w.Score, w.MutualInformation, w.LogDice = c.logLikelihood(), c.mutualInformation(), c.logDice(r.matches)
		case api.Keywords:
			w.Score, w.LogRatio = c.logLikelihood(), c.logRatio()
		}
		return emit(w)
	})
}
