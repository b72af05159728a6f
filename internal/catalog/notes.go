package catalog

import (
	"context"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/wire"
	"github.com/concord-search/concord/store"
)

// The skipped files are a segment with one section: a list of origin, reason and kind. Since
// format 2 the versions and the method of each follow, in the same order.
const skippedSection = "skipped"

// A Skip is a file or folder that is not in the index, and why.
type Skip struct {
	segment.Origin
	Reason   string
	Kind     SkipKind
	Versions segment.Versions
}

// A SkipKind is stored as its number. Package index has the same, and describes them.
type SkipKind int

// The kinds of skip.
const (
	Ignored SkipKind = iota
	Binary
	NeedsExtractor
	Unreadable
)

// SortSkips puts skips in the order of their paths.
func SortSkips(skips []Skip) {
	slices.SortStableFunc(skips, func(a, b Skip) int { return strings.Compare(a.Path, b.Path) })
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
	SortSkips(skips) // a move may have changed their order
	return skips, nil
}

func decodeSkips(data []byte) ([]Skip, error) {
	d := wire.NewDecoder(data)
	skips := wire.ReadList(d, func() Skip {
		return Skip{segment.DecodeOrigin(d), d.Text(), SkipKind(d.Int()), segment.Versions{Reader: 1, Extractor: 1}}
	})
	for i := 0; i < len(skips) && d.More(); i++ {
		skips[i].Versions, skips[i].Method = segment.DecodeVersions(d), segment.DecodeMethod(d)
	}
	return skips, d.Err()
}

// SkippedFile returns the segment that holds the list of skipped files, or nil.
func (c *Catalog) SkippedFile() *store.Segment { return c.skipped }

// SetSkipped writes a new list of skipped files.
func (c *Catalog) SetSkipped(ctx context.Context, w *store.Writer, skips []Skip) (err error) {
	c.skipped, c.skippedMoves = nil, nil
	if len(skips) == 0 {
		return nil
	}
	e := new(wire.Encoder)
	wire.WriteList(e, skips, func(s Skip) {
		s.Encode(e)
		e.Text(s.Reason)
		e.Int(int(s.Kind))
	})
	for _, s := range skips {
		s.Versions.Encode(e)
		s.Method.Encode(e)
	}
	file := w.NewSegment(ctx)
	if _, err := file.Section(skippedSection, store.Layout{}).Write(*e); err != nil {
		return err
	}
	c.skipped, err = file.Seal()
	return err
}
