package catalog

import (
	"context"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/store"
)

// The notes are a segment with one section: a list of skipped files, each an origin, a reason and a kind.
// Since format 2 the versions and the method of each follow, in the same order, and then a list of restamps.
const skippedSection = "skipped"

// A Skip is a file or folder that is not in the index, and why.
type Skip struct {
	segment.Origin
	Reason   string
	Kind     api.SkipKind
	Versions segment.Versions
}

// SortSkips puts skips in the order of their paths.
func SortSkips(skips []Skip) {
	slices.SortStableFunc(skips, func(a, b Skip) int { return strings.Compare(a.Path, b.Path) })
}

// Notes is what an update must know of files, beyond the records of their documents. No search reads it.
type Notes struct {
	Skips    []Skip
	Restamps []Restamp // The restamps are in the order of their documents.
}

// A Restamp is a later change time for a document whose file has kept its bytes.
type Restamp struct {
	Document int // The document's place among the live documents, as they were stored.
	Changed  int64
}

// Notes reads the notes.
func (c *Catalog) Notes() (Notes, error) {
	if c.notes == nil {
		return Notes{}, nil
	}
	section := c.notes.Section(skippedSection)
	data, err := new(store.Reader).Read(section, 0, section.Size())
	if err != nil {
		return Notes{}, err
	}
	notes, err := decodeNotes(data)
	if err != nil {
		return Notes{}, c.notes.Damaged(err)
	}
	for i := range notes.Skips {
		notes.Skips[i].Path = segment.Moved(notes.Skips[i].Path, c.skippedMoves)
	}
	SortSkips(notes.Skips) // a move may have changed their order
	return notes, nil
}

func decodeNotes(data []byte) (n Notes, _ error) {
	d := wire.NewDecoder(data)
	n.Skips = wire.ReadList(d, func() Skip {
		return Skip{segment.DecodeOrigin(d), d.Text(), api.SkipKind(d.Int()), segment.Versions{Reader: 1, Extractor: 1}}
	})
	if d.More() {
		for i := range n.Skips {
			n.Skips[i].Versions = segment.DecodeVersions(d)
			n.Skips[i].Method = segment.DecodeMethod(d)
		}
		n.Restamps = wire.ReadList(d, func() Restamp { return Restamp{d.Int(), int64(d.Uint64())} })
	}
	return n, d.Err()
}

// NotesFile returns the segment that holds the notes, or nil.
func (c *Catalog) NotesFile() *store.Segment { return c.notes }

// SetNotes writes new notes.
func (c *Catalog) SetNotes(ctx context.Context, w *store.Writer, n Notes) (err error) {
	c.notes, c.skippedMoves = nil, nil
	if len(n.Skips)+len(n.Restamps) == 0 {
		return nil
	}
	e := new(wire.Encoder)
	wire.WriteList(e, n.Skips, func(s Skip) {
		s.Encode(e)
		e.Text(s.Reason)
		e.Int(int(s.Kind))
	})
	for _, s := range n.Skips {
		s.Versions.Encode(e)
		s.Method.Encode(e)
	}
	wire.WriteList(e, n.Restamps, func(r Restamp) {
		e.Int(r.Document)
		e.Uint64(uint64(r.Changed))
	})
	file := w.NewSegment(ctx)
	if _, err := file.Section(skippedSection, store.Layout{}).Write(*e); err != nil {
		return err
	}
	c.notes, err = file.Seal()
	return err
}

// PublicSkips returns skips as a report shows them.
func PublicSkips(stored []Skip) (skips []api.Skip) {
	for _, s := range stored {
		skips = append(skips, api.Skip{Path: s.Path, Kind: s.Kind, Reason: s.Reason})
	}
	return skips
}
