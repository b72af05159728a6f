package extract

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	pdferrors "github.com/klippa-app/go-pdfium/errors"
)

var (
	// pdfCatalog matches the start of the object from which all the rest of a PDF is reached.
	pdfCatalog = lazyRegexp(`(\d+ \d+) obj\s*<<[^>]*(?:>>[^>e]*)*/Type\s*/Catalog`)
	// pdfObjectOrPage matches the start of any object, or the entry that makes an object a page.
	pdfObjectOrPage = lazyRegexp(`(\d+ \d+) obj\b|/Type\s*/Page\b`)
)

// openSalvagedPDF is openPDF, with further tries for a file that is cut short. PDFium can find the objects of such
// a file, but needs the trailer at its end, which names the catalog. It returns the bytes that it has opened.
func (j *job) openSalvagedPDF(whole *io.SectionReader) (*pdfDocument, *io.SectionReader, error) {
	d, err := j.openPDF(j.ctx, whole)
	if !errors.Is(err, pdferrors.ErrFormat) || whole.Size() > maxHeld {
		return d, whole, err
	}
	content, readErr := io.ReadAll(io.NewSectionReader(whole, 0, whole.Size()))
	if readErr != nil {
		return nil, nil, errors.Join(readErr, err)
	}
	for _, makeEnding := range []func([]byte) string{trailerForCatalog, catalogOfPages} {
		ending := makeEnding(content)
		if ending == "" {
			continue
		}
		mended := fmt.Appendf(content, "\nendstream\nendobj\n%s\n%%%%EOF\n", ending)
		whole = io.NewSectionReader(bytes.NewReader(mended), 0, int64(len(mended)))
		d, err = j.openPDF(j.ctx, whole)
		if !errors.Is(err, pdferrors.ErrFormat) {
			j.lose("broken PDF: it is cut short")
			break
		}
	}
	return d, whole, err
}

// trailerForCatalog returns a trailer that names the catalog of a PDF, or "" if the catalog is lost.
func trailerForCatalog(content []byte) string {
	catalog := pdfCatalog().FindSubmatch(content)
	if catalog == nil {
		return ""
	}
	return fmt.Sprintf("trailer<</Root %s R>>", catalog[1])
}

// catalogOfPages returns a new catalog and trailer for the pages that are left, in the order of the file.
// Most programs write the catalog last. It returns "" if no page is left.
func catalogOfPages(content []byte) string {
	const catalog, tree = 1_000_000, 1_000_001 // Few files have so many objects, and PDFium allows little more.
	var kids []byte
	var object string
	listed := map[string]bool{}
	for _, match := range pdfObjectOrPage().FindAllSubmatch(content, catalog) {
		if match[1] != nil {
			object = string(match[1])
		} else if object != "" && !listed[object] {
			listed[object] = true
			kids = fmt.Appendf(kids, "%s R ", object)
		}
	}
	if kids == nil {
		return ""
	}
	return fmt.Sprintf("%d 0 obj<</Type/Catalog/Pages %d 0 R>>endobj\n%[2]d 0 obj<</Type/Pages/Count %d/Kids[%s]>>endobj\ntrailer<</Root %[1]d 0 R>>",
		catalog, tree, len(listed), kids)
}
