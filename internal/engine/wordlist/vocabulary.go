package wordlist

import (
	"bytes"
	"container/heap"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/wordindex"
)

// A vocabulary is the words of the live documents: those of the word indexes, less those of the deleted documents.
type vocabulary struct {
	ctx     context.Context
	sources []*source // They are in the order of their segments, and then of their text.
	words   int64

	deleted     *table // It is nil if nothing has been deleted.
	deletedSums []sum
}

// A source is one part of a word index.
type source struct {
	wordindex.Cursor
	reader  segment.WordReader
	segment *segment.Segment
	part    *wordindex.Part
	place   int // This is its place among the sources.
}

// openVocabulary returns nil if some text is in no word index, or if too much has been deleted.
func (j *job) openVocabulary(c *catalog.Catalog) (*vocabulary, error) {
	v := &vocabulary{ctx: j.ctx}
	var r segment.WordReader
	for _, s := range c.Segments {
		parts, err := r.Open(s)
		if err != nil || len(wordindex.Uncovered(parts, s.TextSize())) > 0 {
			return nil, err
		}
		for _, p := range parts {
			v.sources = append(v.sources, &source{segment: s, part: p, place: len(v.sources)})
			v.words += p.Words
		}
	}
	counting := newJob(j.ctx, api.WordQuery{Workers: j.Workers}, j.Memory/2)
	_, err := counting.listDocuments(c.Deleted())
	if _, live := c.Size(); err != nil || counting.bytes > live {
		return nil, err
	}
	counting.makeWorkers()
	err = counting.tryPart(part{}, func(t *table, items, _ int64) error {
		v.deleted, v.deletedSums = t, new(rows).sums(t)
		v.words -= items
		return nil
	})
	if errors.Is(err, errOverflow) {
		return nil, nil
	}
	return v, err
}

// A word is one folded text of a vocabulary, with the sources whose cursors are at it.
type word struct {
	*vocabulary
	folded  []byte
	total   int64
	at      []*source
	removed int32 // This is its entry in the table of deleted words, or -1.

	texts    []byte // These two are buffers for spellings.
	variants []variant
}

// A variant is one spelling of a word, with its count.
type variant struct {
	text  []byte
	count int64
}

// rewind points each source before its first entry.
func (v *vocabulary) rewind() error {
	for _, s := range v.sources {
		if _, err := s.reader.Open(s.segment); err != nil {
			return err
		}
		s.Range(&s.reader, s.part, 0, s.part.Blocks())
	}
	return nil
}

// eachOf calls use with the word of each of some folded texts, if it occurs, and with the number of that text.
// The texts are in order.
func (v *vocabulary) eachOf(texts iter.Seq2[int, []byte], use func(number int, w *word) error) error {
	if err := v.rewind(); err != nil {
		return err
	}
	w := &word{vocabulary: v}
	seen := 0
	for number, key := range texts {
		if seen++; seen%1024 == 0 && v.ctx.Err() != nil {
			return v.ctx.Err()
		} else if len(key) == 0 {
			key = []byte(wordindex.EmptyKey)
		}
		w.at = w.at[:0]
		for _, s := range v.sources {
			if s.SkipTo(key) && bytes.Equal(s.Key, key) {
				w.at = append(w.at, s)
			} else if s.Err() != nil {
				return s.reader.Blame(s.Err())
			}
		}
		if len(w.at) == 0 {
			continue
		}
		if w.addUp(); w.total > 0 {
			if err := use(number, w); err != nil {
				return err
			}
		}
	}
	return nil
}

// each calls use with every word in order, by merging the sources.
func (v *vocabulary) each(use func(*word) error) error {
	if err := v.rewind(); err != nil {
		return err
	}
	var waiting sourceHeap
	w := &word{vocabulary: v, at: slices.Clone(v.sources)}
	for n := 0; ; n++ {
		for _, s := range w.at {
			if s.Next() {
				heap.Push(&waiting, s)
			} else if s.Err() != nil {
				return s.reader.Blame(s.Err())
			}
		}
		if len(waiting) == 0 || n%4096 == 0 && v.ctx.Err() != nil {
			return v.ctx.Err()
		}
		w.at = w.at[:0]
		for len(waiting) > 0 && (len(w.at) == 0 || bytes.Equal(waiting[0].Key, w.at[0].Key)) {
			w.at = append(w.at, heap.Pop(&waiting).(*source))
		}
		if w.addUp(); w.total > 0 {
			if err := use(w); err != nil {
				return err
			}
		}
	}
}

// addUp sets the word's text and total from its sources.
func (w *word) addUp() {
	w.folded = bytes.TrimPrefix(w.at[0].Key, []byte(wordindex.EmptyKey))
	w.total, w.removed = 0, -1
	for _, s := range w.at {
		for i := range s.Spellings {
			if s.Spellings[i].Use&wordindex.AsWord != 0 {
				w.total += s.Spellings[i].Count
			}
		}
	}
	if w.deleted != nil {
		w.removed, _ = w.deleted.find(keyOf(w.folded), w.folded)
	}
	if w.removed >= 0 {
		w.total -= w.deletedSums[w.removed].total
	}
}

// documents returns how many live documents have the word. One that goes on from one part into another counts once.
func (w *word) documents() (documents int64) {
	var last segment.DocumentID // This is the last document of a part that is known to have the word.
	for _, s := range w.at {
		documents += s.Documents
		if s.InFirst && last == (segment.DocumentID{Segment: s.segment, Number: s.part.FirstDocument}) {
			documents--
		}
		if s.InLast {
			last = segment.DocumentID{Segment: s.segment, Number: s.part.LastDocument}
		}
	}
	if w.removed >= 0 {
		documents -= int64(w.deleted.spreads[w.removed].documents)
	}
	return documents
}

// spellings returns the spellings of the word in the live documents, in order. They are valid until the next call.
func (w *word) spellings() []variant {
	all := w.variants[:0]
	w.texts = w.texts[:0]
	for _, s := range w.at {
		for i := range s.Spellings {
			if stored := &s.Spellings[i]; stored.Use&wordindex.AsWord != 0 {
				start := len(w.texts)
				w.texts = stored.Append(w.texts, s.Key)
				all = append(all, variant{w.texts[start:], stored.Count})
			}
		}
	}
	slices.SortFunc(all, func(a, b variant) int { return bytes.Compare(a.text, b.text) })
	w.variants = all[:0]
	for i, s := range all {
		if i+1 < len(all) && bytes.Equal(s.text, all[i+1].text) {
			all[i+1].count += s.count
			continue
		}
		if w.removed >= 0 {
			if number, _ := w.deleted.find(keyOf(s.text), s.text); number >= 0 {
				s.count -= w.deleted.entries[number].count
			}
		}
		if s.count > 0 {
			w.variants = append(w.variants, s)
		}
	}
	return w.variants
}

// usual returns the commonest spelling. In a tie, lower case sorts last and wins.
func (w *word) usual() []byte {
	var usual variant
	for _, s := range w.spellings() {
		if s.count >= usual.count {
			usual = s
		}
	}
	return usual.text
}

// A sourceHeap has the source with the least key on top. Sources with the same key come in their order.
type sourceHeap []*source

func (h sourceHeap) Len() int      { return len(h) }
func (h sourceHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h sourceHeap) Less(i, j int) bool {
	order := bytes.Compare(h[i].Key, h[j].Key)
	return order < 0 || order == 0 && h[i].place < h[j].place
}

func (h *sourceHeap) Push(s any) { *h = append(*h, s.(*source)) }

func (h *sourceHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// addVocabulary adds the rows of a list whose totals come from a vocabulary. The job reads only the subcorpus.
func (r *rows) addVocabulary(v *vocabulary) error {
	r.allItems = v.words
	add := func(w *word, inside int64) error {
		if count, ok := r.begin(w.total, inside); ok && r.wants(w.folded) {
			return r.finish(w.folded, w.usual(), count, w.total, w.documents())
		}
		return nil
	}
	if r.List == api.Frequencies {
		return v.each(func(w *word) error { return add(w, 0) })
	}
	return r.countPart(part{}, func(t *table, _, inside int64) error {
		r.inside = inside
		sums := r.sums(t)
		texts := t.inOrder(func(number int) bool { return sums[number].inside >= max(r.MinCount, 1) })
		return v.eachOf(texts, func(number int, w *word) error { return add(w, sums[number].inside) })
	})
}
