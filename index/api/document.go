package api

import (
	"io"
	"slices"
)

// A Document is the indexed text of one file, or a text that was put. Its methods work
// until the index that it came from is closed.
type Document struct {
	// Path is the absolute path of the file, or the name under which the text was put. The path of a
	// [Member] is that of its archive or mail, followed by its own name.
	Path string
	Size int64 // The bytes of text, as UTF-8.

	Format   string // What the text was extracted from, such as "pdf". It is "" for plain text.
	Encoding string // What the text was decoded from, if the format leaves that open.
	Guessed  bool   // The encoding was told only from the look of the bytes.
	Doubtful bool   // The guessed encoding may well be wrong.
	Strays   int64  // The number of bytes that mean nothing in the encoding.

	Title, Author string // They are "" unless the document states them.
	Loss          string // What a flaw in the document has cost, or "" if its text is whole.

	text io.ReaderAt // It is nil in a Document that a caller has made without WithText.
}

// A Source is the text of a document, from a [Searcher] that knows more about it than its bytes.
// [Document.Marks], [Document.IsFile] and [Document.Changed] call the methods of the same names.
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

// ReadAt reads the text, as UTF-8. An index reads its own copy, and never the file. It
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

// IsFile reports whether Path names a file, and not a text that was given to index.Writer.Put.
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
