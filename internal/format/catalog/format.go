package catalog

import (
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/marker"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/store"
)

// The root record, in the terms of internal/format/wire. Format 1 lacks what is in brackets.
//
//	home, chunk size, overlap, suffix array (0 or 1), [compress, has puts, partition, partitions]
//	list of roots: path, device, encoding, list of globs, hidden, no-ignore, [follow, glob depth, method]
//	list of removed paths
//	for each segment of documents, as a list: its moves, [incompressible, the name of its
//	    codebook or 0, the size of its text if it has one]
//	list of extents: segment, first document, documents, offset of their text, its size
//	number of vocabulary layers, whether there are notes, their moves
//	since format 3, if there is an embedding model: its name, its prefixes for text and for queries, its fingerprint, and
//	    a list of tables: their segment, counted from 1, or 0; the units that lack a vector, and their size
//
// Moves are a list, and each is a list of renames (from, to). In format 1 each is one rename.
//
// The store's segments come in the same order: documents (see internal/format/segment), the layers
// of the vocabulary (see vocabulary.go), the notes (see notes.go), and the tables (see internal/format/vectors).

// Encode returns the root record to commit, in the current format.
func (c *Catalog) Encode() []byte {
	e := new(wire.Encoder)
	moves := func(moves []segment.Move) {
		wire.WriteList(e, moves, func(move segment.Move) {
			wire.WriteList(e, move, func(r segment.Rename) { e.Text(r.From); e.Text(r.To) })
		})
	}
	e.Text(c.Home)
	e.Int(c.Settings.ChunkSize)
	e.Int(c.Settings.Overlap)
	e.Bool(c.Settings.SuffixArray)
	e.Bool(c.Settings.Compress)
	e.Bool(c.HasPuts)
	e.Int(c.Partition.Number)
	e.Int(c.Partition.Count)
	wire.WriteList(e, c.Roots, func(r Root) {
		e.Text(r.Path)
		e.Uint64(r.Device)
		e.Text(r.Encoding)
		wire.WriteList(e, r.Globs, e.Text)
		e.Bool(r.Hidden)
		e.Bool(r.NoIgnore)
		e.Bool(r.Follow)
		e.Int(r.GlobDepth)
		r.Encode(e)
	})
	wire.WriteList(e, c.Removed, e.Text)
	wire.WriteList(e, c.Segments, func(s *segment.Segment) {
		moves(s.Moves)
		e.Bool(s.Incompressible)
		e.Uint64(s.Compression().Codebook)
		if s.IsCompressed() {
			e.Int64(s.TextSize())
		}
	})
	wire.WriteList(e, c.Extents, func(x Extent) {
		e.Int(slices.Index(c.Segments, x.Segment))
		e.Int(x.First)
		e.Int(x.Count)
		e.Int64(x.From)
		e.Int64(x.Size())
	})
	e.Int(len(c.Vocabulary))
	e.Bool(c.notes != nil)
	moves(c.skippedMoves)
	c.encodeEmbedding(e)
	return *e
}

// Load returns the catalog of a snapshot of the directory at the absolute path home. It reads
// no segment, so it works on a damaged index, but a move may have left Extents out of order.
func Load(snapshot *store.Snapshot, home string) (*Catalog, error) {
	c, err := decode(snapshot.Format(), snapshot.Root(), snapshot.Segments())
	if err != nil {
		return nil, snapshot.Damaged(err)
	}
	if home != c.Home && !marker.IsReplica(home) { // The paths in a replica are those of another machine.
		c.relocate(home)
	}
	return c, nil
}

// LoadWhole is Load for searching. It fails unless every segment could be opened, and its
// Extents are in order.
func LoadWhole(snapshot *store.Snapshot, home string) (*Catalog, error) {
	for _, file := range snapshot.Segments() {
		if err := file.Err(); err != nil {
			return nil, err
		}
	}
	c, err := Load(snapshot, home)
	if err != nil {
		return nil, err
	}
	return c, c.restoreOrder()
}

// A decoder reads the root record of one format.
type decoder struct {
	*wire.Decoder
	format int
}

func decode(format int, root []byte, files []*store.Segment) (*Catalog, error) {
	d := decoder{wire.NewDecoder(root), format}
	c := &Catalog{Format: format}
	c.Home = d.path()
	c.Settings.ChunkSize = d.Int()
	c.Settings.Overlap = d.Int()
	c.Settings.SuffixArray = d.Bool()
	if format >= 2 {
		c.Settings.Compress = d.Bool()
		c.HasPuts = d.Bool()
		c.Partition = api.Partition{Number: d.Int(), Count: d.Int()}
	}
	c.Roots = wire.ReadList(d.Decoder, d.root)
	c.Removed = wire.ReadList(d.Decoder, d.path)
	segments := d.Int()
	if segments > len(files) {
		return nil, wire.ErrMalformed
	}
	for _, file := range files[:segments] {
		c.Segments = append(c.Segments, d.segment(file, c.Segments))
	}
	c.Extents = wire.ReadList(d.Decoder, func() Extent { return d.extent(c.Segments) })
	layers := d.Int()
	hasNotes := d.Bool()
	c.skippedMoves = d.moves()
	rest := d.embedding(c, files[len(c.Segments):])
	if hasNotes && len(rest) > 0 {
		c.notes = rest[len(rest)-1]
		rest = rest[:len(rest)-1]
	}
	c.Vocabulary = slices.Clip(rest)
	d.Require(layers == len(rest))
	return c, d.Err()
}

func (d decoder) path() string {
	path := d.Text()
	d.Require(path != "")
	return path
}

func (d decoder) root() (r Root) {
	r.Path = d.path()
	r.Device = d.Uint64()
	r.Encoding = d.Text()
	r.Globs = wire.ReadList(d.Decoder, d.Text)
	r.Hidden = d.Bool()
	r.NoIgnore = d.Bool()
	if d.format >= 2 {
		r.Follow = d.Bool()
		r.GlobDepth = d.Int()
		r.Method = segment.DecodeMethod(d.Decoder)
	}
	return r
}

func (d decoder) moves() []segment.Move {
	rename := func() segment.Rename { return segment.Rename{From: d.path(), To: d.path()} }
	return wire.ReadList(d.Decoder, func() segment.Move {
		if d.format < 2 {
			return segment.Move{rename()}
		}
		return wire.ReadList(d.Decoder, rename)
	})
}

func (d decoder) extent(segments []*segment.Segment) (x Extent) {
	if n := d.Int(); n < len(segments) {
		x.Segment = segments[n]
	}
	x.First = d.Int()
	x.Count = d.Int()
	x.From = d.Int64()
	x.To = x.From + d.Int64()
	d.Require(x.Segment != nil && x.Count > 0 && x.Count <= x.Segment.Documents()-x.First && x.To < x.Segment.TextSize())
	return x
}

func (d decoder) segment(file *store.Segment, earlier []*segment.Segment) (s *segment.Segment) {
	moves := d.moves()
	var incompressible bool
	var compression segment.Compression
	if d.format >= 2 {
		incompressible = d.Bool()
		compression.Codebook = d.Uint64()
	}
	if compression.Codebook == 0 {
		s = segment.Open(file)
	} else {
		compression.TextSize = d.Int64()
		s = segment.OpenCompressed(file, compression, earlier)
	}
	s.Moves = moves
	s.Incompressible = incompressible
	return s
}
