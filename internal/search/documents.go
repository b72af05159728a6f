package search

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/glob"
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

// Admitted returns the extents of the documents that globs take: of all those in the catalog,
// or of only one if that is not nil.
func Admitted(ctx context.Context, c *catalog.Catalog, globs glob.List, only *Document) ([]catalog.Extent, error) {
	all := c.Extents
	if only != nil {
		if !slices.Contains(c.Segments, only.Segment) {
			return nil, refuse("the document %s is not from this index", only.Path)
		}
		all = []catalog.Extent{catalog.ExtentOf(only.DocumentID, only.Span)}
	}
	if len(globs) == 0 {
		return all, nil
	}
	var extents []catalog.Extent
	var directory segment.Directory
	typedIn, _ := os.Getwd() // without it, globs are matched from the roots alone
	for id := range catalog.Documents(all) {
		record, span, err := directory.Record(id.Segment, id.Number)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if globs.Admit(record.Path, globRoot(c, &record), typedIn) {
			extents = catalog.Append(extents, catalog.ExtentOf(id, span))
		}
	}
	return extents, nil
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

// globRoot returns the folder from which globs see a document: its outermost root, or its
// own folder if the file itself is that root. A name that is no path is seen whole.
func globRoot(c *catalog.Catalog, record *segment.Record) string {
	if record.Put || !filepath.IsAbs(record.Path) {
		return ""
	}
	return c.OutermostFolder(record.Path)
}
