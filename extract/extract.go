// Package extract finds the text that a reader would see in a document, in reading order.
//
// It reads HTML, EPUB, FB2, TEI, DOCX, PPTX, XLSX, ODT, ODP, ODS, RTF, PDF, SRT, WebVTT and mail, the members of
// zip and tar archives, and anything that is compressed with gzip, bzip2, xz or zstd. The format is told from the
// content. It follows no link or external entity, and it bounds the time and memory that one file can take. It runs
// no outside program, except tesseract when OCR is asked for, and those that read DOC, MOBI, AZW3 and DjVu when
// conversion is.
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
	"sync"

	"github.com/concord-search/concord/index"
)

var (
	errCutShort   = errors.New("it is cut short")
	errEncrypted  = errors.New("it is encrypted")
	errOnlyImages = errors.New("it holds only images and no text")
	errOnlyScans  = withOCRHint(errOnlyImages)
)

func withOCRHint(err error) error { return fmt.Errorf("%w; --ocr reads scanned pages", err) }

// An Extractor reads documents. It is safe for concurrent use, and one should serve many
// documents, since the first PDF takes it seconds.
type Extractor struct {
	// Recognised, unless nil, is called after each page of OCR, from several goroutines.
	Recognised func()

	pdf    pdfEngine
	ocr    ocrEngine
	limits limits

	mu     sync.RWMutex // It is held for reading during each extraction, so that Close waits for them.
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

// Extract writes the text of a file as UTF-8, and says where its pages or sections begin.
// It is an [index.Extractor]. Of a broken document it writes what can be read, and says
// in [index.Extracted.Loss] what cannot. It returns [index.ErrBinary] for a file that is no document,
// and another error, which names the cause, for one that gives no text or is past a limit.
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
	j := &job{extraction: &extraction{Extractor: e, ctx: ctx, file: file, clock: clock}, out: clock}
	j.room.Store(e.limits.sizeFor(file.Content.Size()))
	err = j.settle(j.readSafely(j.wholeContent(file.Path, file.Content, 0)))
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return j.result, err
}

// broken words a parser's error as a fault of the document. Limits, encryption and a lack of text are not such faults.
func broken(format string, err error) error {
	_, limited := errors.AsType[limitError](err)
	if err == nil || limited || errors.Is(err, errEncrypted) || errors.Is(err, errOnlyImages) {
		return err
	}
	// The error is not wrapped, since a broken part that looks binary does not make the document binary.
	return fmt.Errorf("broken %s: %s", format, err.Error())
}
