package extract

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"sync/atomic"
	"time"

	pdferrors "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/requests"
	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/base/fanout"
)

var (
	errGarbled      = errors.New("its fonts do not say which letters they draw, so its text is unreadable; --ocr reads it")
	errOnlyDrawings = errors.New("it holds only drawings and no text")
	errBlank        = errors.New("it holds no text, and its pages are blank")
)

func (j *job) readPDF(c content) error {
	j.format("pdf")
	j.pdf.once.Do(j.pdf.start)
	if j.pdf.err != nil {
		return j.pdf.err
	}
	d, whole, err := j.openSalvagedPDF(c.whole)
	switch {
	case errors.Is(err, pdferrors.ErrPassword), errors.Is(err, pdferrors.ErrSecurity):
		return errEncrypted
	case errors.Is(err, pdferrors.ErrFormat):
		return errors.New("broken PDF: it is cut short or malformed")
	case err != nil:
		return broken("PDF", err)
	}
	defer d.close()
	j.result.Title, j.result.Author = d.property("Title"), d.property("Author")
	j.checkStreams(d, whole)
	membersBefore := j.members
	pages, err := j.readPages(d, whole)
	if err == nil && j.file.OCR != "" {
		j.clock.pause(func() { j.recognisePages(d, pages) })
	}
	if err == nil {
		err = cmp.Or(j.ctx.Err(), j.readPDFAttachments(d, pages, c.depth))
	}
	if err != nil {
		return broken("PDF", err)
	}
	return j.writePDF(pages, j.members > membersBefore)
}

func (j *job) writePDF(pages []pdfPage, hasAttachments bool) error {
	failures := make([]error, len(pages))
	for n, page := range pages {
		failures[n] = page.failure
		if page.needsOCR() {
			j.result.Scans++
		}
	}
	if err := j.losePages(failures); err != nil {
		return err
	}
	texts, heads := withoutRunningHeads(pages)
	var asides []runningHead // They come last, so that they break no phrase that runs on to the next page.
	for n, page := range pages {
		texts[n] += page.fieldValues
		for _, comment := range page.comments {
			asides = append(asides, runningHead{comment, n + 1})
		}
	}
	if isBlank(texts...) && len(asides) == 0 {
		j.result.OnlyMembers = hasAttachments
		return j.whyNoText(pages)
	}
	text := &prose{out: j.out}
	writePages(text, texts, true)
	for _, aside := range append(heads, asides...) {
		text.mark(aside.page, "")
		text.verbatim("\n" + aside.text + "\n")
	}
	j.result.Marks = text.marks
	return text.close()
}

// whyNoText returns the outcome of a PDF whose pages have given no text.
func (j *job) whyNoText(pages []pdfPage) error {
	has := func(state pageState) bool {
		return slices.ContainsFunc(pages, func(page pdfPage) bool { return page.state == state })
	}
	switch {
	case j.losses.String() != "":
		return nil // The losses say why.
	case has(garbledPage):
		return errGarbled
	case has(scannedPage):
		return errOnlyScans
	case has(drawnPage):
		return withOCRHint(errOnlyDrawings)
	case has(recognisedPage):
		return errors.New("OCR has found no text in its pages")
	case j.result.OnlyMembers:
		return nil
	}
	return errBlank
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
	release := func(worker int) {
		if d := documents[worker]; d != nil && d != first {
			d.close()
		}
		documents[worker] = nil
	}
	var size atomic.Int64
	err = fanout.Each(j.ctx, len(documents), len(pages), func(worker, n int) (err error) {
		if documents[worker] == nil {
			documents[worker], err = j.openPDF(j.ctx, whole)
			if err != nil {
				return err
			}
		}
		pages[n], err = documents[worker].readPage(n)
		pages[n].failure = err
		if err != nil && !errors.Is(err, errPageDoesNotLoad) {
			release(worker) // The page may have used up the sandbox's memory, so the next gets a new sandbox.
		}
		if size.Add(pages[n].size()) > min(j.room.Load(), maxHeld) {
			return errExpands
		}
		return j.ctx.Err()
	})
	j.spend(size.Load())
	for worker := range documents {
		release(worker)
	}
	return pages, err
}

// recognisePages draws each page that has no readable text, and runs OCR on several at once.
func (j *job) recognisePages(d *pdfDocument, pages []pdfPage) {
	var group errgroup.Group
	group.SetLimit(fanout.Workers(0))
	for n := range pages {
		page := &pages[n]
		if j.ctx.Err() != nil || !page.needsOCR() {
			continue
		}
		// The file's clock stands still, so drawing needs a limit of its own.
		overdue := time.AfterFunc(ocrTime, func() { j.clock.cancel(limitError("drawing a page took over 2 minutes, which is the time limit")) })
		picture, err := d.draw(n)
		overdue.Stop()
		group.Go(func() error {
			if err == nil {
				page.text, err = j.recognise(j.ctx, newScan(picture), j.file.OCR)
			}
			page.state = recognisedPage
			page.failure = cmp.Or(err, page.failure)
			return nil
		})
	}
	_ = group.Wait() // Each page keeps its own failure.
}
