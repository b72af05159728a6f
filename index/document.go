package index

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"slices"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/search"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/stamp"
)

// A Document is the indexed text of one file, or a text that was put. Its methods work
// until the Index is closed.
type Document struct {
	Path string // absolute, and for a member under its archive or mail; or the name that was given to [Writer.Put]
	Size int64  // of the text

	Format   string // what the text was extracted from, such as "pdf"; "" for plain text
	Encoding string // what it was decoded from, if the format leaves that open
	Guessed  bool   // the encoding was told only from the look of the bytes
	Doubtful bool   // and that may well be wrong
	Strays   int64  // bytes that mean nothing in the encoding

	Title, Author string // as the document states them, or ""
	Loss          string // what a flaw in the document has cost, or "" if its text is whole

	stored *search.Document // nil in a Document that a caller has made
}

// newDocument returns last if that is the same document, so that its matches share one value.
func newDocument(stored *search.Document, last *Document) *Document {
	if last != nil && last.stored == stored {
		return last
	}
	return &Document{
		Path: stored.Path, Size: stored.Span.Size(),
		Format: stored.Format, Encoding: stored.Encoding, Guessed: stored.Guessed, Doubtful: stored.Doubtful, Strays: stored.Strays,
		Title: stored.Title, Author: stored.Author, Loss: stored.Loss, stored: stored,
	}
}

func (d *Document) internal() *search.Document {
	if d.stored == nil {
		return &search.Document{Record: segment.Record{Origin: segment.Origin{Path: d.Path}}}
	}
	return d.stored
}

// IsFile reports whether Path names a file, and not a text that was given to [Writer.Put].
func (d *Document) IsFile() bool { return d.stored == nil || !d.stored.Put }

// ReadAt reads the text, as UTF-8. For an Index that is never from the file. It
// implements [io.ReaderAt], with the offsets of a [Match].
func (d *Document) ReadAt(p []byte, offset int64) (int, error) {
	if d.stored == nil || offset < 0 {
		return 0, io.EOF
	}
	return d.stored.Text().ReadAt(p, offset)
}

// Marks returns where the document's pages or sections begin, in order.
func (d *Document) Marks() []Mark { return slices.Clone(d.internal().Marks) }

// Changed reports whether the file has been changed or removed since it was indexed.
// It is always false of a text that was put, and of one of [Files].
func (d *Document) Changed() bool {
	if !d.IsFile() || d.internal().Content != nil {
		return false
	}
	now, err := stamp.Of(d.internal().File())
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	then := d.internal().Stamp
	return now.Size != then.Size || now.Modified != then.Modified
}

// Documents yields every document in the order of their paths, and stops after an error.
func (ix *Index) Documents() iter.Seq2[*Document, error] {
	return func(yield func(*Document, error) bool) {
		if err := ix.checkOpen(); err != nil {
			yield(nil, err)
			return
		}
		var directory segment.Directory
		for id := range catalog.Documents(ix.catalog.Extents) {
			if d, err := readDocument(&directory, id); !yield(d, err) || err != nil {
				return
			}
		}
	}
}

func readDocument(directory *segment.Directory, id segment.DocumentID) (*Document, error) {
	stored, err := search.ReadDocument(directory, id)
	if err != nil {
		return nil, err
	}
	return newDocument(stored, nil), nil
}

// Document returns the document with that [Document.Path], or an error that is [fs.ErrNotExist]. Like
// [Update], it also takes a file by a relative path, or through a symbolic link.
func (ix *Index) Document(path string) (*Document, error) {
	if err := ix.checkOpen(); err != nil {
		return nil, err
	}
	var directory segment.Directory
	id, found, err := ix.catalog.Find(&directory, path)
	if err == nil && !found && path != "" {
		id, found, err = ix.catalog.FindFile(&directory, path)
	}
	if err == nil && !found {
		err = fmt.Errorf("%s is not in the index: %w", path, fs.ErrNotExist)
	}
	if err != nil {
		return nil, err
	}
	return readDocument(&directory, id)
}
