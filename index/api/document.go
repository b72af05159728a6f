package api

import (
	"io"
	"slices"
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

	text io.ReaderAt // It is nil in a Document that a caller has made without WithText.
}

// A Source is the text of a document, from a [Searcher] that knows more about it than its bytes. The
// methods of [Document] describe those here.
type Source interface {
	io.ReaderAt
	Marks() []Mark
	IsFile() bool
	Changed() bool
}

// WithText returns a copy of the document that reads from text, which may be a [Source]. It is for
// implementing a [Searcher]. The text must be a comparable value, such as a pointer.
func (d Document) WithText(text io.ReaderAt) *Document {
	d.text = text
	return &d
}

// Text returns what was given to [Document.WithText], or nil. With it a [Searcher] recognises its own
// document in [Query.Document].
func (d *Document) Text() io.ReaderAt { return d.text }

// ReadAt reads the text, as UTF-8. For an Index that is never from the file. It
// implements [io.ReaderAt], with the offsets of a [Match].
func (d *Document) ReadAt(p []byte, offset int64) (int, error) {
	if d.text == nil || offset < 0 {
		return 0, io.EOF
	}
	return d.text.ReadAt(p, offset)
}

// Marks returns where the document's pages or sections begin, in order.
func (d *Document) Marks() []Mark {
	if source, ok := d.text.(Source); ok {
		return slices.Clone(source.Marks())
	}
	return nil
}

// IsFile reports whether Path names a file, and not a text that was given to Writer.Put.
func (d *Document) IsFile() bool {
	source, ok := d.text.(Source)
	return !ok || source.IsFile()
}

// Changed reports whether the file has been changed or removed since it was indexed.
// It is always false of a text that was put, and of a file that is searched with no index.
func (d *Document) Changed() bool {
	source, ok := d.text.(Source)
	return ok && source.Changed()
}
