package index

import (
	"context"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/internal/words"
	"github.com/concord-search/concord/store"
)

// Dictionary returns the words of the documents, which works until the Index is closed.
func (ix *Index) Dictionary(ctx context.Context) (d *fuzzy.Dictionary, err error) {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	switch {
	case ix.dictionary != nil:
	case len(ix.catalog.Vocabulary) > 0:
		ix.dictionary, err = catalog.OpenVocabulary(ix.catalog.Vocabulary...)
	default: // a temporary index counts its words only if they are wanted
		counter := words.NewCounter()
		if err = countWords(ctx, fanout.Workers(0), ix.catalog.Extents, counter, 1); err == nil {
			ix.dictionary, err = fuzzy.New(counter.Counts())
		}
	}
	return ix.dictionary, err
}

func countWords(ctx context.Context, workers int, extents []catalog.Extent, counter *words.Counter, sign int64) error {
	tallies, readers := make([]*words.Tally, workers), make([]store.Reader, workers)
	err := fanout.Each(ctx, workers, len(extents), func(worker, i int) error {
		if tallies[worker] == nil {
			tallies[worker] = counter.Tally(sign)
		}
		return extents[i].Segment.CountWords(ctx, tallies[worker], &readers[worker], extents[i].Span)
	})
	for _, tally := range tallies {
		if tally != nil {
			tally.Flush()
		}
	}
	return err
}

// writeVocabulary keeps all the changes since the base in one small layer over it, until
// they are too many for that to save time.
func (u *update) writeVocabulary() error {
	if u.words == nil {
		return nil
	}
	layers, toCount, sign := u.catalog.Vocabulary, []catalog.Extent(nil), int64(-1)
	for _, h := range u.gone {
		toCount = catalog.Append(toCount, h.extent(h.span))
	}
	if u.recountWords || u.Compact {
		u.words, layers, toCount, sign = words.NewCounter(), nil, u.catalog.Extents, 1
	}
	if err := countWords(u.ctx, min(u.Workers, 16), toCount, u.words, sign); err != nil {
		return err
	}
	if len(layers) > 0 && u.words.Len() == 0 {
		return nil
	}
	for len(layers) > 0 {
		const wordSize, share = 40, 16 // bytes in a layer; of the base, that the changes may be
		top := layers[len(layers)-1]
		if len(layers) == 1 && int64(u.words.Len())*wordSize*share < catalog.VocabularySize(top) {
			break
		}
		d, err := catalog.OpenVocabulary(top)
		if err == nil {
			err = d.Spellings(u.words.Add)
		}
		if err != nil {
			return err
		}
		layers = layers[:len(layers)-1]
	}
	layer, err := catalog.WriteVocabulary(u.ctx, u.writer.store, u.words.Counts())
	layers = append(layers, layer)
	u.catalog.Vocabulary = layers
	return err
}
