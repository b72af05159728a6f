// Package catalog is the root record of an index: what was asked for, and which
// documents of which segments make up the answer.
//
// The format, in the terms of internal/wire:
//
//	home, chunk size, overlap, suffix array (0 or 1)
//	list of roots: path, device, encoding, list of globs, hidden, no-ignore
//	list of removed paths
//	for each segment of documents, as a list: list of moves (from, to)
//	list of extents: segment, first document, documents, offset of their text, its size
//	number of vocabulary layers, whether there is a list of skipped files, its moves
//
// The store's segments come in that order: documents (see internal/segment), vocabulary
// layers (one section "words"; see package fuzzy), and skipped files (one section
// "skipped": a list of path, size, modified, changed, encoding asked for, reason, kind).
package catalog

import (
	"slices"

	"github.com/concord-search/concord/internal/glob"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/wire"
	"github.com/concord-search/concord/store"
)

// A Catalog is one state of an index.
type Catalog struct {
	Home     string // where the index directory was when this was written
	Settings segment.Settings
	Roots    []Root   // sorted by path
	Removed  []string // paths under a root that are to stay out

	Segments []*segment.Segment

	// Extents lists the live documents in the order of their paths. A deleted document
	// is simply in none, and a search has nothing to merge.
	Extents []Extent

	Vocabulary []*store.Segment // the base, then perhaps the changes since

	skipped      *store.Segment
	skippedMoves []segment.Move
}

// A Root is a path that was named, with the rules for reading what is under it.
type Root struct {
	Path             string
	Device           uint64
	Encoding         string
	Globs            glob.List
	Hidden, NoIgnore bool
}

// An Extent is consecutive documents of one segment.
type Extent struct {
	Segment      *segment.Segment
	First, Count int
	segment.Span // from the start of the first to the end of the last
}

// Append adds an extent after the others, as part of the last if it follows on.
func Append(extents []Extent, next Extent) []Extent {
	if n := len(extents) - 1; n >= 0 && extents[n].Segment == next.Segment && extents[n].First+extents[n].Count == next.First {
		extents[n].Count, extents[n].To = extents[n].Count+next.Count, next.To
		return extents
	}
	return append(extents, next)
}

// Files returns the segments to commit.
func (c *Catalog) Files() (files []*store.Segment) {
	for _, s := range c.Segments {
		files = append(files, s.File)
	}
	if files = append(files, c.Vocabulary...); c.skipped != nil {
		files = append(files, c.skipped)
	}
	return files
}

// Encode returns the root record to commit.
func (c *Catalog) Encode() []byte {
	e := new(wire.Encoder)
	moves := func(moves []segment.Move) {
		wire.WriteList(e, moves, func(m segment.Move) { e.Text(m.From); e.Text(m.To) })
	}
	e.Text(c.Home)
	e.Int(c.Settings.ChunkSize)
	e.Int(c.Settings.Overlap)
	e.Bool(c.Settings.SuffixArray)
	wire.WriteList(e, c.Roots, func(r Root) {
		e.Text(r.Path)
		e.Uint64(r.Device)
		e.Text(r.Encoding)
		wire.WriteList(e, r.Globs, e.Text)
		e.Bool(r.Hidden)
		e.Bool(r.NoIgnore)
	})
	wire.WriteList(e, c.Removed, e.Text)
	wire.WriteList(e, c.Segments, func(s *segment.Segment) { moves(s.Moves) })
	wire.WriteList(e, c.Extents, func(x Extent) {
		e.Int(slices.Index(c.Segments, x.Segment))
		e.Int(x.First)
		e.Int(x.Count)
		e.Int64(x.From)
		e.Int64(x.Size())
	})
	e.Int(len(c.Vocabulary))
	e.Bool(c.skipped != nil)
	moves(c.skippedMoves)
	return *e
}

// Load returns the catalog of a snapshot of the directory at the absolute path home.
func Load(snapshot *store.Snapshot, home string) (*Catalog, error) {
	c, err := decode(snapshot.Root(), snapshot.Segments())
	if err != nil {
		return nil, snapshot.Damaged(err)
	}
	c.relocate(home)
	return c, nil
}

func decode(root []byte, files []*store.Segment) (*Catalog, error) {
	d, c := wire.NewDecoder(root), new(Catalog)
	path := func() string {
		path := d.Text()
		d.Require(path != "")
		return path
	}
	moves := func() []segment.Move {
		return wire.ReadList(d, func() segment.Move { return segment.Move{From: path(), To: path()} })
	}
	c.Home, c.Settings.ChunkSize, c.Settings.Overlap, c.Settings.SuffixArray = path(), d.Int(), d.Int(), d.Bool()
	c.Roots = wire.ReadList(d, func() Root { return Root{path(), d.Uint64(), d.Text(), wire.ReadList(d, d.Text), d.Bool(), d.Bool()} })
	c.Removed = wire.ReadList(d, path)
	movesBySegment := wire.ReadList(d, moves)
	if len(movesBySegment) > len(files) {
		return nil, wire.ErrMalformed
	}
	for i, moves := range movesBySegment {
		c.Segments = append(c.Segments, segment.Open(files[i]))
		c.Segments[i].Moves = moves
	}
	c.Extents = wire.ReadList(d, func() (x Extent) {
		n := d.Int()
		x.First, x.Count, x.From = d.Int(), d.Int(), d.Int64()
		if x.To = x.From + d.Int64(); n < len(c.Segments) {
			x.Segment = c.Segments[n]
		}
		d.Require(x.Segment != nil && x.Count > 0 && x.Count <= x.Segment.Documents()-x.First && x.To < x.Segment.Text.Size())
		return x
	})
	layers, rest := d.Int(), files[len(c.Segments):]
	if d.Bool() && len(rest) > 0 {
		rest, c.skipped = rest[:len(rest)-1], rest[len(rest)-1]
	}
	c.Vocabulary, c.skippedMoves = slices.Clip(rest), moves()
	d.Require(layers == len(rest))
	return c, d.Err()
}
