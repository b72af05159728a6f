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
	for number, s := range r.sums(t) {
		if count, ok := r.begin(s.total, s.inside); ok {
			r.a, r.b = t.appendText(r.a[:0], int32(number)), t.appendText(r.b[:0], s.usual)
			if err := r.finish(r.a, r.b, count, s.total, int64(t.spreads[number].documents)); err != nil {
				return err
			}
		}
	}
	return r.ctx.Err()
}

// sums returns the sum of each folded text of a table, by its number.
func (r *rows) sums(t *table) []sum {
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
	return sums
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

// begin starts the record of an item, and returns its count. It reports false if the item cannot be in the list.
func (r *rows) begin(total, inside int64) (count int64, ok bool) {
	count, rank := total, uint64(total)
	if r.List != api.Frequencies {
		c := contingency{inside, total, r.inside, r.allItems}
		if !c.isAttracted() {
			return 0, false
		}
		// The bits of floats that are not negative sort as the numbers do.
		count, rank = inside, math.Float64bits(c.logLikelihood())
	}
	r.record = binary.BigEndian.AppendUint64(r.record[:0], ^rank)
	return count, count >= max(r.MinCount, 1) && r.sorter.Wants(r.record)
}

// wants reports false if the row that begin has started cannot be in the list, given its folded text. That settles a
// tie with the last row, which millions of rare words may be in.
func (r *rows) wants(folded []byte) bool {
	r.a = append(append(r.a[:0], r.record...), folded...)
	return r.sorter.Wants(r.a)
}

// finish adds the row that begin has started, unless it has a stop word.
func (r *rows) finish(folded, usual []byte, count, total, documents int64) error {
	if r.isStopped(folded) {
		return nil
	}
	r.record = append(append(r.record, folded...), 0)
	for _, n := range [...]int64{count, total, documents} {
		r.record = binary.AppendUvarint(r.record, uint64(n))
	}
	r.record = append(r.record, usual...)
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
