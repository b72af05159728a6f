package index

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"sort"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/stamp"
)

// StdinPath is the path of the document read from [Options.Stdin].
const StdinPath = "-"

// A Document is the indexed text of one file. Its methods work until the Index is closed.
type Document struct {
	Path string // absolute
	Size int64  // of the text

	Format   string // what the text was extracted from, such as "pdf"; "" for plain text
	Encoding string // what it was decoded from, if the format leaves that open
	Guessed  bool   // the encoding was told only from the look of the bytes
	Strays   int64  // bytes that mean nothing in the encoding

	id    documentID
	span  segment.Span
	stamp stamp.Stamp
	marks []segment.Mark
}

type documentID struct {
	segment *segment.Segment
	number  int
}

func (id documentID) read(directory *segment.Directory) (*Document, error) {
	record, span, err := directory.Record(id.segment, id.number)
	if err != nil {
		return nil, err
	}
	return &Document{
		Path: record.Path, Size: span.Size(),
		Format: record.Format, Encoding: record.Encoding, Guessed: record.Guessed, Strays: record.Strays,
		id: id, span: span, stamp: record.Stamp, marks: record.Marks,
	}, nil
}

// ReadAt reads the text, as UTF-8, from the index and never from the file. It
// implements [io.ReaderAt], with the offsets of a [Match].
func (d *Document) ReadAt(p []byte, offset int64) (int, error) {
	return io.NewSectionReader(d.id.segment.Text, d.span.From, d.Size).ReadAt(p, offset)
}

// Changed reports whether the file has been changed or removed since it was indexed.
func (d *Document) Changed() bool {
	now, err := stamp.Of(d.Path)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	return now.Size != d.stamp.Size || now.Modified != d.stamp.Modified
}

// extent returns the extent of this document alone, whose text lies at span.
func (id documentID) extent(span segment.Span) catalog.Extent {
	return catalog.Extent{Segment: id.segment, First: id.number, Count: 1, Span: span}
}

func (d *Document) markAt(offset int64) segment.Mark {
	if n := sort.Search(len(d.marks), func(i int) bool { return d.marks[i].Offset > offset }); n > 0 {
		return d.marks[n-1]
	}
	return segment.Mark{}
}

func documentIDs(extents []catalog.Extent) iter.Seq[documentID] {
	return func(yield func(documentID) bool) {
		for _, x := range extents {
			for n := x.First; n < x.First+x.Count; n++ {
				if !yield(documentID{x.Segment, n}) {
					return
				}
			}
		}
	}
}

// Documents yields every document in the order of their paths, and stops after an error.
func (ix *Index) Documents() iter.Seq2[*Document, error] {
	return func(yield func(*Document, error) bool) {
		var directory segment.Directory
		for id := range documentIDs(ix.catalog.Extents) {
			if d, err := id.read(&directory); !yield(d, err) || err != nil {
				return
			}
		}
	}
}

// Document returns the document with that [Document.Path], or an error that is [fs.ErrNotExist].
func (ix *Index) Document(path string) (*Document, error) {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	var directory segment.Directory
	if ix.byPath == nil {
		byPath := map[string]documentID{}
		for id := range documentIDs(ix.catalog.Extents) {
			record, _, err := directory.Record(id.segment, id.number)
			if err != nil {
				return nil, err
			}
			byPath[record.Path] = id
		}
		ix.byPath = byPath
	}
	id, ok := ix.byPath[path]
	if !ok {
		return nil, fmt.Errorf("%s is not in the index: %w", path, fs.ErrNotExist)
	}
	return id.read(&directory)
}

// A Skip is a file or folder that an update did not read into the index.
type Skip struct {
	Path   string
	Kind   SkipKind
	Reason string
}

// A SkipKind sorts the reasons for a [Skip]. Its values are part of the index format.
type SkipKind int

// The kinds of skip.
const (
	Ignored        SkipKind = iota // by a rule: hidden, ignored, a link, a device
	Binary                         // it holds no text
	NeedsExtractor                 // it needs an [Extractor] and there was none
	Unreadable                     // reading failed; what was indexed of it before is kept
)

// Skipped returns what is under the roots and was passed over, in the order of paths.
func (ix *Index) Skipped() ([]Skip, error) {
	stored, err := ix.catalog.Skipped()
	skips := make([]Skip, len(stored))
	for i, s := range stored {
		skips[i] = Skip{s.Path, SkipKind(s.Kind), s.Reason}
	}
	return skips, err
}
