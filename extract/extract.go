// Package extract finds the text that a reader would see in a document, in reading order.
//
// It reads HTML, EPUB, DOCX, ODT and PDF, and any text that is compressed with gzip, bzip2,
// xz or zstd. The format is told from the content. It runs no outside program and follows no
// link or external entity, and it bounds the time and memory that one document can take.
//
// To index such files, give [Extractor.Extract] to an update as its index.Options.Extractor.
// The two are separate packages because reading PDF adds megabytes to a program, and a
// program that only searches needs none of that.
package extract

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/filetype"
)

var (
	errEncrypted = errors.New("it is encrypted")
	errNoText    = errors.New("it holds only images and no text; run OCR on it first")
)

// An Extractor reads documents. It is safe for concurrent use, and one should serve many
// documents, since the first PDF takes it seconds.
type Extractor struct {
	pdf    pdfEngine
	limits limits

	mu     sync.RWMutex // held for reading during each extraction, so that Close waits for them
	closed bool
}

// New returns an Extractor, which starts nothing until it is needed.
func New() *Extractor { return &Extractor{limits: defaultLimits} }

// Close waits for the extractions in progress, and releases what reading PDF started. Later
// ones fail with [fs.ErrClosed]. A second Close does nothing.
func (e *Extractor) Close() error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.closed {
		return nil
	}
	e.closed = true
	return e.pdf.close()
}

// A job is the extraction of one file.
type job struct {
	*Extractor
	ctx      context.Context
	out      io.Writer
	encoding string // that was asked for
	maxSize  int64  // that anything in the file may expand to
	result   index.Extracted
}

// content is a file, or what a compressed file holds.
type content struct {
	name  string
	open  charset.Opener
	whole *io.SectionReader // nil if it can only be read from the start
	depth int
}

// Extract writes the text of a file as UTF-8, and says where its pages or sections begin.
// It is an [index.Extractor]. It returns [index.ErrBinary] for a file that is no document,
// and another error, which names the cause, for one that is broken, encrypted or too large.
func (e *Extractor) Extract(ctx context.Context, file index.File, text io.Writer) (_ index.Extracted, err error) {
	e.mu.RLock()
	defer e.mu.RUnlock()
	if e.closed {
		return index.Extracted{}, fmt.Errorf("the extractor is closed: %w", fs.ErrClosed)
	}
	if file.Content == nil {
		return index.Extracted{}, errors.New("the file has no content")
	}
	if e.limits == (limits{}) {
		return index.Extracted{}, errors.New("an Extractor must come from New")
	}
	ctx, clock := startClock(ctx, e.limits.timeFor(file.Content.Size()), text)
	defer clock.stop()
	j := &job{Extractor: e, ctx: ctx, out: clock, encoding: file.Encoding, maxSize: e.limits.sizeFor(file.Content.Size())}
	defer func() {
		if cause := recover(); cause != nil { // a library has met bytes that it did not expect
			err = fmt.Errorf("it is broken: %v", cause)
		}
	}()
	open := func() (io.Reader, error) {
		return j.guard(io.NewSectionReader(file.Content, 0, file.Content.Size())), nil
	}
	err = j.read(content{name: file.Path, open: open, whole: file.Content})
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return j.result, err
}

func (j *job) read(c content) error {
	head, err := readHead(c.open)
	if err != nil {
		return err
	}
	switch format := filetype.Sniff(c.name, head); format {
	case filetype.Plain:
		how, err := charset.Decode(j.out, c.open, j.encoding)
		j.decoded(how)
		return err
	case filetype.HTML:
		return j.readHTML(c)
	case filetype.OLE:
		return fmt.Errorf("%w, or an old Word file under a new name", errEncrypted)
	case filetype.Zip:
		return j.withWhole(c, func(whole *io.SectionReader) error { return j.readZip(c.name, head, whole) })
	case filetype.PDF:
		return j.withWhole(c, j.readPDF)
	default:
		if c.depth == j.limits.nesting {
			return limitError(fmt.Sprintf("it is compressed more than %d times over, which is the nesting limit", c.depth))
		}
		j.format(string(format))
		inner := strings.TrimSuffix(c.name, filepath.Ext(c.name))
		return j.read(content{name: inner, open: j.decompressed(format, c.open), depth: c.depth + 1})
	}
}

func readHead(open charset.Opener) ([]byte, error) {
	r, err := open()
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(r, filetype.SniffSize))
}

// format adds to the name of the result, as in "gzip+html".
func (j *job) format(name string) {
	j.result.Format = strings.TrimPrefix(j.result.Format+"+"+name, "+")
}

func (j *job) decoded(how charset.Decoded) {
	j.result.Encoding, j.result.Guessed, j.result.Strays = how.Encoding, how.Guessed, how.Strays
}

// withWhole gives random access to content, by way of a temporary file if it is compressed.
func (j *job) withWhole(c content, use func(*io.SectionReader) error) (err error) {
	if c.whole != nil {
		return use(c.whole)
	}
	r, err := c.open()
	if err != nil {
		return err
	}
	file, err := os.CreateTemp("", "concord-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close(), os.Remove(file.Name())) }()
	size, err := io.Copy(file, r)
	if err != nil {
		return err
	}
	return use(io.NewSectionReader(file, 0, size))
}

// broken says of an error in parsing that the document is at fault.
func broken(format string, err error) error {
	_, limited := errors.AsType[limitError](err)
	if err == nil || limited || errors.Is(err, errEncrypted) || errors.Is(err, errNoText) {
		return err
	}
	// Not wrapped: a broken part that looks binary does not make the document binary.
	return fmt.Errorf("broken %s: %s", format, err.Error())
}
