// Package read turns a file into documents, for an index and for a search of files alike.
//
// It decides whether a file is plain text, hands any other to an extractor, names the members of archives
// (members.go), and says what became of each document (outcome.go). It also has a read-ahead buffer for the text of a
// document (ahead.go).
package read

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"syscall"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
)

// HeadSize is how much of the start of a file or a text this package needs to see.
const HeadSize = filetype.SniffSize

// A Source is a file, and how it is to be read.
type Source struct {
	Path     string
	Encoding string   // It is the encoding that was asked for, or "".
	Raw      bool     // No text is extracted: the file is plain text or binary.
	OCR      string   // These are the languages in which to read images, or "".
	Convert  bool     // Outside programs may be run, for the formats that need them.
	Records  []string // These are the fields to take, if the file has records.
}

// A Handle is an open file. It must be closed once, after every read has returned.
type Handle interface {
	io.ReaderAt
	io.Closer
}

// Open opens a regular file, and returns its size.
func Open(path string) (*os.File, int64, error) {
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0) // Without that flag, opening a pipe would wait.
	if err != nil {
		return nil, 0, err
	}
	info, err := file.Stat()
	if err == nil && !info.Mode().IsRegular() {
		err = ErrNotRegular
	}
	if err != nil {
		return nil, 0, errors.Join(err, file.Close())
	}
	return file, info.Size(), nil
}

// Format returns the format in which a file with some first bytes is to be read.
func (s Source) Format(head []byte) filetype.Format {
	if s.Raw {
		return filetype.Plain
	}
	head = head[:min(len(head), HeadSize)]
	if format := filetype.Sniff(s.Path, head); format != filetype.Plain {
		return format
	}
	return filetype.SniffRecords(s.Path, head, s.Records)
}

// Plain describes a plain text, given how it was decoded and its first bytes as UTF-8.
func Plain(how charset.Decoded, head []byte) api.Extracted {
	e := api.Extracted{Encoding: how.Encoding, Guessed: how.Guessed, Doubtful: how.Doubtful, Strays: how.Strays}
	e.Escaped = filetype.HasEscapedRecords(head[:min(len(head), HeadSize)])
	return withTitle(e, head)
}

// withTitle fills in the title and the author from the header of a Project Gutenberg book, if they are not known.
func withTitle(e api.Extracted, head []byte) api.Extracted {
	if e.Title == "" {
		title, author := filetype.Gutenberg(head[:min(len(head), HeadSize)])
		e.Title = title
		e.Author = cmp.Or(author, e.Author)
	}
	return e
}

// Decode writes a plain text as UTF-8, and describes it.
func (s Source) Decode(text io.Writer, content io.ReaderAt) (api.Extracted, error) {
	out := &headKeeper{Writer: text}
	how, err := charset.Decode(out, charset.Reopen(content), s.Encoding)
	return Plain(how, out.head[:out.size]), err
}

// Refusal returns why a file that is not plain cannot be extracted, given its first bytes, or nil if it can be tried.
func (s Source) Refusal(head []byte, extractor api.Extractor) error {
	switch format := s.Format(head); {
	case format == filetype.Foreign, format == filetype.Image && s.OCR == "", format.NeedsConverter() && !s.Convert:
		return filetype.Refuse(s.Path, head)
	case extractor == nil:
		return WithoutExtractor(format)
	}
	return nil
}

// Extract writes the text of each member of a file, and calls endMember after each. An error from endMember ends the
// extraction. The file's own text comes last, and Extract returns its description or its error.
func (s Source) Extract(ctx context.Context, extractor api.Extractor, content *io.SectionReader, text io.Writer, endMember func(Outcome) error) (api.Extracted, error) {
	out := &headKeeper{Writer: text}
	var paths memberPaths
	var hasText bool
	members := &api.Members{Records: s.Records, End: func(m api.Member) error {
		hasText = hasText || m.Err == nil
		if m.Record > 0 {
			return endMember(Outcome{Path: paths.ofRecord(s.Path, m), Extracted: out.finish(m.Extracted), Err: m.Err, IsRecord: true})
		}
		return endMember(Outcome{Path: paths.next(s.Path, m.Name), Extracted: out.finishFile(m.Extracted), Err: m.Err})
	}}
	own, err := extractor(ctx, api.File{Path: s.Path, Content: content, Encoding: s.Encoding, OCR: s.OCR, Convert: s.Convert, Members: members}, out)
	switch {
	case err != nil || !own.OnlyMembers:
	case hasText:
		err = ErrOnlyMembers
	default:
		err = filetype.Refusal("archive; none of its members is read")
	}
	return out.finishFile(own), err
}

// A headKeeper passes text on, and keeps the start of the current document.
type headKeeper struct {
	io.Writer
	head [HeadSize]byte
	size int
}

func (w *headKeeper) Write(text []byte) (int, error) {
	w.size += copy(w.head[w.size:], text)
	return w.Writer.Write(text)
}

// finishFile is finish for a document that is no record.
func (w *headKeeper) finishFile(e api.Extracted) api.Extracted {
	e.Escaped = filetype.HasEscapedRecords(w.head[:w.size])
	return w.finish(e)
}

// finish ends the current document, and returns its description. It turns negative numbers to 0, since an index cannot
// store them.
func (w *headKeeper) finish(e api.Extracted) api.Extracted {
	e = withTitle(e, w.head[:w.size])
	w.size = 0
	e.Scans = max(e.Scans, 0)
	e.Strays = max(e.Strays, 0)
	e.Marks = slices.Clone(e.Marks)
	for i, m := range e.Marks {
		e.Marks[i] = api.Mark{Offset: max(m.Offset, 0), Page: max(m.Page, 0), Section: m.Section}
	}
	return e
}
