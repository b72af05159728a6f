package catalog

import (
	"context"
	"errors"
	"io"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/wire"
	"github.com/concord-search/concord/store"
)

const (
	wordsSection   = "words"
	skippedSection = "skipped"
)

// A Skip is a file or folder that is not in the index, and why.
type Skip struct {
	segment.Origin
	Reason string
	Kind   int // an index.SkipKind
}

// Skipped reads the list of skipped files.
func (c *Catalog) Skipped() ([]Skip, error) {
	if c.skipped == nil {
		return nil, nil
	}
	section := c.skipped.Section(skippedSection)
	data, err := new(store.Reader).Read(section, 0, section.Size())
	if err != nil {
		return nil, err
	}
	skips, err := decodeSkips(data)
	if err != nil {
		return nil, c.skipped.Damaged(err)
	}
	for i := range skips {
		skips[i].Path = segment.Moved(skips[i].Path, c.skippedMoves)
	}
	return skips, nil
}

func decodeSkips(data []byte) ([]Skip, error) {
	d := wire.NewDecoder(data)
	skips := wire.ReadList(d, func() Skip { return Skip{segment.DecodeOrigin(d), d.Text(), d.Int()} })
	return skips, d.Err()
}

// SkippedFile returns the segment that holds the list of skipped files, or nil.
func (c *Catalog) SkippedFile() *store.Segment { return c.skipped }

// SetSkipped writes a new list of skipped files.
func (c *Catalog) SetSkipped(ctx context.Context, w *store.Writer, skips []Skip) (err error) {
	if c.skipped, c.skippedMoves = nil, nil; len(skips) == 0 {
		return nil
	}
	e := new(wire.Encoder)
	wire.WriteList(e, skips, func(s Skip) {
		s.Encode(e)
		e.Text(s.Reason)
		e.Int(s.Kind)
	})
	file := w.NewSegment(ctx)
	if _, err = file.Section(skippedSection, store.Layout{}).Write(*e); err == nil {
		c.skipped, err = file.Seal()
	}
	return err
}

// WriteVocabulary writes one layer.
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
