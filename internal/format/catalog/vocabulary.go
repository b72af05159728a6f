package catalog

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/words"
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
	return openLayers(contents(layers), layers)
}

func contents(layers []*store.Segment) (sources []*io.SectionReader) {
	for _, layer := range layers {
		sources = append(sources, io.NewSectionReader(layer.Section(wordsSection), 0, VocabularySize(layer)))
	}
	return sources
}

func openLayers(sources []*io.SectionReader, files []*store.Segment) (*fuzzy.Dictionary, error) {
	d, err := fuzzy.Open(sources...)
	if errors.Is(err, fuzzy.ErrMalformed) && len(files) > 0 {
		err = files[0].Damaged(err)
	}
	return d, err
}

// CountWords adds the words of some extents to counter, each multiplied by sign.
func CountWords(ctx context.Context, workers int, extents []Extent, counter *words.Counter, sign int64) error {
	const maxWorkers = 16 // Each worker has a table of several MiB.
	workers = min(workers, maxWorkers)
	tallies := make([]*words.Tally, workers)
	readers := make([]segment.TextReader, workers)
	err := fanout.Each(ctx, workers, len(extents), func(worker, i int) error {
		if tallies[worker] == nil {
			tallies[worker] = counter.Tally(sign)
		}
		defer tallies[worker].EndText()
		return extents[i].Segment.Copy(ctx, tallies[worker], &readers[worker], extents[i].Span)
	})
	for _, tally := range tallies {
		if tally != nil {
			tally.Flush()
		}
	}
	return err
}

// Dictionary returns the words of the live documents.
func (c *Catalog) Dictionary(ctx context.Context) (*fuzzy.Dictionary, error) {
	sources, err := c.Layers(ctx)
	if err != nil {
		return nil, err
	}
	return openLayers(sources, c.Vocabulary)
}

// Layers returns the layers that add up to the words of the live documents.
// Words that the stored layers do not account for are counted now: all the
// words of a temporary index are added, or those of the documents that [Merge]
// left out are subtracted.
func (c *Catalog) Layers(ctx context.Context) ([]*io.SectionReader, error) {
	toCount, sign := c.shadowed, int64(-1)
	if len(c.Vocabulary) == 0 {
		toCount, sign = c.Extents, 1
	}
	if len(toCount) == 0 {
		return contents(c.Vocabulary), nil
	}
	counter := words.NewCounter()
	if err := CountWords(ctx, fanout.Workers(0), toCount, counter, sign); err != nil {
		return nil, err
	}
	var layer bytes.Buffer
	err := fuzzy.Write(&layer, counter.Counts())
	return append(contents(c.Vocabulary), io.NewSectionReader(bytes.NewReader(layer.Bytes()), 0, int64(layer.Len()))), err
}
