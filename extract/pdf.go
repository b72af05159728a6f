package extract

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/klippa-app/go-pdfium"
	pdferrors "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/webassembly"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/fanout"
)

// pdfMemory bounds the sandbox of one document, in pages of 64 KiB: 256 MiB.
const pdfMemory = 4096

var errGarbled = errors.New("its fonts do not say which letters they draw, so its text is unreadable; --ocr reads it")

// A pdfEngine runs PDFium as WebAssembly, with no access to files or the network.
type pdfEngine struct {
	once sync.Once
	pool pdfium.Pool
	err  error
}

func (e *pdfEngine) start() {
	config := wazero.NewRuntimeConfig().WithCoreFeatures(api.CoreFeaturesV2 | experimental.CoreFeaturesExceptionHandling).
		WithCloseOnContextDone(true).WithMemoryLimitPages(pdfMemory)
	launch := func(config wazero.RuntimeConfig) (pdfium.Pool, error) {
		// No bound on instances: one that waited for another could hold up the whole update.
		return webassembly.Init(webassembly.Config{
			MaxTotal: -1, FSConfig: wazero.NewFSConfig().WithFSMount(standInFonts(), "/"),
			RuntimeConfig: config, Stdout: io.Discard, Stderr: io.Discard,
		})
	}
	// Compiling takes seconds, so the result is kept if there is anywhere to keep it.
	if dir, err := os.UserCacheDir(); err == nil {
		if cache, err := wazero.NewCompilationCacheWithDir(filepath.Join(dir, "concord")); err == nil {
			e.pool, e.err = launch(config.WithCompilationCache(cache))
			if e.err == nil {
				return
			}
		}
	}
	e.pool, e.err = launch(config)
}

func (e *pdfEngine) close() error {
	if e.pool == nil {
		return nil
	}
	return e.pool.Close()
}

func (j *job) readPDF(c content) error {
	j.format("pdf")
	if j.pdf.once.Do(j.pdf.start); j.pdf.err != nil {
		return j.pdf.err
	}
	text := &prose{out: j.out}
	err := j.readPDFText(c.whole, text)
	switch {
	case errors.Is(err, pdferrors.ErrPassword), errors.Is(err, pdferrors.ErrSecurity):
		err = errEncrypted
	case errors.Is(err, pdferrors.ErrFormat):
		err = errors.New("it is cut short or malformed")
	}
	j.result.Marks = text.marks
	return cmp.Or(broken("PDF", err), text.close())
}

func (j *job) readPDFText(whole *io.SectionReader, text *prose) error {
	d, err := j.openPDF(j.ctx, whole)
	if err != nil {
		return err
	}
	defer d.close()
	j.result.Title, j.result.Author = d.property("Title"), d.property("Author")
	pages, err := j.readPages(d, whole)
	if err == nil && j.file.OCR != "" {
		j.clock.pause(func() { err = j.recognisePages(d, pages) })
	}
	if err != nil {
		return err
	}
	var garbled, lost int
	for _, page := range pages {
		switch page.state {
		case garbledPage:
			garbled++
			fallthrough
		case scannedPage:
			j.result.Scans++
		case lostPage:
			lost++
		case readPage:
		}
	}
	texts, heads := withoutRunningHeads(pages)
	writePages(text, texts, true)
	for _, head := range heads {
		text.mark(head.page, "")
		text.verbatim("\n" + head.text + "\n")
	}
	switch {
	case text.hasText:
		return nil
	case garbled > 0:
		return errGarbled
	case lost > 0:
		return errors.New("its pages cannot be read")
	case j.file.OCR == "":
		return errOnlyScans
	}
	return errOnlyImages
}

// readPages shares out the pages of a long document among several sandboxes.
func (j *job) readPages(first *pdfDocument, whole *io.SectionReader) ([]pdfPage, error) {
	const pagesPerSandbox, maxSandboxes = 24, 4
	count, err := first.FPDF_GetPageCount(&requests.FPDF_GetPageCount{Document: first.handle})
	if err != nil {
		return nil, err
	}
	pages := make([]pdfPage, count.PageCount)
	documents := make([]*pdfDocument, min(len(pages)/pagesPerSandbox+1, fanout.Workers(0), maxSandboxes))
	documents[0] = first
	var size atomic.Int64
	err = fanout.Each(j.ctx, len(documents), len(pages), func(worker, n int) (err error) {
		if documents[worker] == nil {
			documents[worker], err = j.openPDF(j.ctx, whole)
			if err != nil {
				return err
			}
		}
		pages[n], err = documents[worker].readPage(n)
		if size.Add(int64(len(pages[n].text))) > min(j.room, maxHeld) {
			return errExpands
		}
		return err
	})
	j.room -= size.Load()
	for _, d := range documents[1:] {
		if d != nil {
			d.close()
		}
	}
	return pages, err
}

// recognisePages draws each page that has no text that can be read, and has several recognised at once.
func (j *job) recognisePages(d *pdfDocument, pages []pdfPage) error {
	group, ctx := errgroup.WithContext(j.ctx)
	group.SetLimit(fanout.Workers(0))
	for n := range pages {
		if page := &pages[n]; ctx.Err() == nil && (page.state == scannedPage || page.state == garbledPage) {
			// The file's clock stands still, so drawing needs a limit of its own.
			overdue := time.AfterFunc(ocrTime, func() { j.clock.cancel(limitError("drawing a page took over 2 minutes, which is the time limit")) })
			image, err := d.draw(n)
			overdue.Stop()
			group.Go(func() error {
				if err == nil {
					*page = pdfPage{}
					page.text, err = j.recognise(ctx, image, j.file.OCR)
					page.text = strings.TrimRight(page.text, "\f\n ")
				}
				return err
			})
		}
	}
	return group.Wait()
}

// A pdfDocument is a PDF that is open in a sandbox of its own. It is for one goroutine.
type pdfDocument struct {
	pdfium.Pdfium
	handle references.FPDF_DOCUMENT
	close  func()
}

func (j *job) openPDF(ctx context.Context, whole *io.SectionReader) (*pdfDocument, error) {
	instance, err := j.pdf.pool.GetInstanceWithContext(ctx)
	if err != nil {
		return nil, err
	}
	// Kill is the only way to stop a page that takes too long.
	stopKilling := context.AfterFunc(ctx, func() { _ = instance.Kill() })
	d := &pdfDocument{Pdfium: instance, close: func() {
		if stopKilling() {
			_ = instance.Close() // the sandbox is thrown away, whatever its state
		}
	}}
	opened, err := instance.OpenDocument(&requests.OpenDocument{FileReader: io.NewSectionReader(whole, 0, whole.Size()), FileReaderSize: whole.Size()})
	if err != nil {
		d.close()
		return nil, err
	}
	d.handle = opened.Document
	return d, nil
}

func (d *pdfDocument) property(name string) string {
	if property, err := d.FPDF_GetMetaText(&requests.FPDF_GetMetaText{Document: d.handle, Tag: name}); err == nil {
		return title(property.Value)
	}
	return ""
}
