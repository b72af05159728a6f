package search

import (
	"context"
	"errors"
	"io"
	"io/fs"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/source/read"
	"github.com/concord-search/concord/internal/text/position"
)

// A Stored is one document of an index, with its record. It is the [api.Source] of that document.
type Stored struct {
	segment.DocumentID
	Record   segment.Record
	Span     position.Span // The document's text lies here in the segment.
	Document *api.Document
}

// ReadStored reads a document's record.
func ReadStored(directory *segment.Directory, id segment.DocumentID) (*Stored, error) {
	record, span, err := directory.Record(id.Segment, id.Number)
	if err != nil {
		return nil, err
	}
	s := &Stored{DocumentID: id, Record: record, Span: span}
	s.Document = read.Describe(record.Path, span.Size(), &s.Record.Extracted).WithText(s)
	return s, nil
}

// StoredOf returns what an index has stored of a document, or nil if the document is from no index.
func StoredOf(d *api.Document) *Stored {
	s, _ := d.Text().(*Stored)
	return s
}

// ReadAt reads the document's text.
func (s *Stored) ReadAt(p []byte, offset int64) (int, error) {
	return io.NewSectionReader(s.Segment, s.Span.From, s.Span.Size()).ReadAt(p, offset)
}

// Marks returns where the document's pages or sections begin.
func (s *Stored) Marks() []api.Mark { return s.Record.Marks }

// IsFile reports whether the document came from a file.
func (s *Stored) IsFile() bool { return !s.Record.Put }

// Changed reports whether the document's file has been changed or removed since it was read.
func (s *Stored) Changed() bool {
	if !s.IsFile() {
		return false
	}
	now, err := fspath.StampOf(s.Record.File())
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	return now.Size != s.Record.Stamp.Size || now.Modified != s.Record.Stamp.Modified
}

// eachCandidate calls use with an extent for each admitted document that touches a candidate block.
func (s *search) eachCandidate(directory *segment.Directory, use func(catalog.Extent) error) error {
	for _, x := range s.extents {
		next := x.From
		for from, to := range s.candidates[x.Segment].Ranges(x.From, x.To) {
			for next = max(next, from); next < to; {
				document, err := directory.Find(x.Segment, next)
				if err == nil {
					err = use(catalog.ExtentOf(segment.DocumentID{Segment: x.Segment, Number: document.Number}, document.Span))
				}
				if err != nil {
					return err
				}
				next = document.To + 1
			}
		}
	}
	return nil
}

// Documents calls emit with each document that q admits, until emit fails.
func Documents(ctx context.Context, c *catalog.Catalog, q api.Query, emit func(*api.Document) error) error {
	extents, err := Admitted(ctx, c, q.Globs, q.Filter, q.Document)
	if err != nil {
		return err
	}
	var directory segment.Directory
	for id := range catalog.Documents(extents) {
		d, err := ReadStored(&directory, id)
		if err == nil {
			err = emit(d.Document)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
