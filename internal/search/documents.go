package search

import (
	"context"
	"io"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/position"
	"github.com/concord-search/concord/internal/segment"
)

// A Document is one document of an index, with its record.
type Document struct {
	segment.DocumentID
	segment.Record
	Span position.Span // of its text in the segment
	// Content is the text of a document that is in no segment. Span then ends at its size, or at -1.
	Content io.ReaderAt
}

// Text returns the document's text.
func (d *Document) Text() io.ReaderAt {
	if d.Content != nil {
		return d.Content
	}
	return io.NewSectionReader(d.Segment, d.Span.From, d.Span.Size())
}

// ReadDocument reads a document's record.
func ReadDocument(directory *segment.Directory, id segment.DocumentID) (*Document, error) {
	record, span, err := directory.Record(id.Segment, id.Number)
	if err != nil {
		return nil, err
	}
	return &Document{DocumentID: id, Record: record, Span: span}, nil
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
func Documents(ctx context.Context, c *catalog.Catalog, q Query, emit func(*Document) error) error {
	extents, err := Admitted(ctx, c, q.Globs, q.Document)
	if err != nil {
		return err
	}
	var directory segment.Directory
	for id := range catalog.Documents(extents) {
		d, err := ReadDocument(&directory, id)
		if err == nil {
			err = emit(d)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
