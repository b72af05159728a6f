package catalog

import (
	"context"
	"errors"
	"io"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/words"
	"github.com/concord-search/concord/store"
)

// A layer of the vocabulary is a segment with one section, in the format of package fuzzy.
const wordsSection = "words"

// WriteVocabulary writes one layer, given the count of each spelling.
func WriteVocabulary(ctx context.Context, w *store.Writer, counts map[string]int64) (*store.Segment, error) {
	file := w.NewSegment(ctx)
	if err := fuzzy.Write(file.Section(wordsSection, store.Layout{}), counts); err != nil {
		return nil, err
	}
	return file.Seal()
}

// VocabularySize returns the size of a layer's content.
func VocabularySize(layer *store.Segment) int64 { return layer.Section(wordsSection).Size() }

// OpenVocabulary returns the dictionary of some layers.
func OpenVocabulary(layers ...*store.Segment) (*fuzzy.Dictionary, error) {
	sources := make([]*io.SectionReader, len(layers))
	for i, layer := range layers {
		sources[i] = io.NewSectionReader(layer.Section(wordsSection), 0, VocabularySize(layer))
	}
	d, err := fuzzy.Open(sources...)
	if errors.Is(err, fuzzy.ErrMalformed) {
		err = layers[0].Damaged(err)
	}
	return d, err
}

// CountWords adds the words of some extents to counter, each multiplied by sign.
func CountWords(ctx context.Context, workers int, extents []Extent, counter *words.Counter, sign int64) error {
	const maxWorkers = 16 // each has a table of several MiB
	workers = min(workers, maxWorkers)
	tallies, readers := make([]*words.Tally, workers), make([]segment.TextReader, workers)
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

// Dictionary returns the words of the live documents. A temporary index stores none, so
// its words are counted now.
func (c *Catalog) Dictionary(ctx context.Context) (*fuzzy.Dictionary, error) {
	if len(c.Vocabulary) > 0 {
		return OpenVocabulary(c.Vocabulary...)
	}
	counter := words.NewCounter()
	if err := CountWords(ctx, fanout.Workers(0), c.Extents, counter, 1); err != nil {
		return nil, err
	}
	return fuzzy.New(counter.Counts())
}
