package catalog

import (
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/vectors"
	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/store"
)

// A Model is the embedding model of an index.
type Model struct {
	api.Embedding
	// Fingerprint is the model's vector for a fixed sentence, by which it can be told from another. It is nil until the model has answered.
	Fingerprint vectors.Vector
}

// A VectorTable is the vectors of one segment.
type VectorTable struct {
	*vectors.Table
	// Segment is nil once the segment has gone. The table then stays until its vectors have been offered to the new segments.
	Segment *segment.Segment
	// Missing is how many units were left without a vector, and MissingBytes is their size.
	Missing      int
	MissingBytes int64
}

// TableOf returns the vectors of a segment, or nil.
func (c *Catalog) TableOf(s *segment.Segment) *VectorTable {
	if i := slices.IndexFunc(c.Tables, func(t VectorTable) bool { return t.Segment == s }); i >= 0 {
		return &c.Tables[i]
	}
	return nil
}

// UnembeddedBytes returns about how much of the live text has no vectors.
func (c *Catalog) UnembeddedBytes() (size int64) {
	for _, x := range c.Extents {
		if c.TableOf(x.Segment) == nil {
			size += x.Size() - int64(x.Count-1)
		}
	}
	for _, t := range c.Tables {
		if t.Segment != nil {
			size += t.MissingBytes
		}
	}
	_, all := c.Size()
	return min(size, all)
}

// encodeEmbedding writes nothing for an index that has no model.
func (c *Catalog) encodeEmbedding(e *wire.Encoder) {
	if len(c.Models) == 0 {
		return
	}
	m := c.Models[0]
	for _, text := range [...]string{m.Model, m.TextPrefix, m.QueryPrefix, string(m.Fingerprint)} {
		e.Text(text)
	}
	wire.WriteList(e, c.Tables, func(t VectorTable) {
		e.Int(slices.Index(c.Segments, t.Segment) + 1)
		e.Int(t.Missing)
		e.Int64(t.MissingBytes)
	})
}

// embedding reads the model and the tables, which are the last of some files. It returns the other files.
func (d decoder) embedding(c *Catalog, files []*store.Segment) []*store.Segment {
	if !d.More() {
		return files
	}
	var m Model
	m.Model, m.TextPrefix, m.QueryPrefix = d.Text(), d.Text(), d.Text()
	if fingerprint := d.Text(); fingerprint != "" {
		m.Fingerprint = vectors.Vector(fingerprint)
	}
	c.Models = []Model{m}
	c.Tables = wire.ReadList(d.Decoder, func() (t VectorTable) {
		if number := d.Int(); number > 0 && number <= len(c.Segments) {
			t.Segment = c.Segments[number-1]
		}
		t.Missing, t.MissingBytes = d.Int(), d.Int64()
		return t
	})
	d.Require(len(c.Tables) <= len(files) && (m.Fingerprint.IsWellFormed() || m.Fingerprint == nil && c.Tables == nil))
	if d.Err() != nil {
		return files
	}
	others := len(files) - len(c.Tables)
	for i := range c.Tables {
		c.Tables[i].Table = vectors.Open(files[others+i], m.Fingerprint)
	}
	return files[:others]
}
