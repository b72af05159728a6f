package extract

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/klippa-app/go-pdfium/enums"
	pdferrors "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"golang.org/x/text/unicode/norm"
)

var errPageDoesNotLoad = errors.New("it does not load")

// A pdfPage is what has been read of one page.
type pdfPage struct {
	state   pageState
	text    string
	margins []string // These lines stand apart at the top or the bottom.
	failure error    // It says why some or all of the page is lost, or is nil.
	annotations
}

type pageState int

const (
	readPage       pageState = iota
	scannedPage              // It has an image, and no text.
	drawnPage                // It has only lines and shapes, which may be the outlines of letters.
	garbledPage              // Its fonts do not say which letters they draw.
	recognisedPage           // It has been through OCR.
)

func (p *pdfPage) needsOCR() bool {
	return p.state == scannedPage || p.state == drawnPage || p.state == garbledPage
}

// size returns about how many bytes are held for the page.
func (p *pdfPage) size() int64 {
	size := len(p.text) + len(p.fieldValues)
	for _, comment := range p.comments {
		size += len(comment)
	}
	return int64(size)
}

// A pageText is a page whose characters can be asked about.
type pageText struct {
	*pdfDocument
	page   requests.Page
	handle references.FPDF_TEXTPAGE
	runes  []rune // There is one for each of PDFium's characters, so the positions agree.
}

func (d *pdfDocument) page(n int) requests.Page {
	return requests.Page{ByIndex: &requests.PageByIndex{Document: d.handle, Index: n}}
}

func (d *pdfDocument) readPage(n int) (pdfPage, error) {
	t := &pageText{pdfDocument: d, page: d.page(n)}
	loaded, err := d.FPDFText_LoadPage(&requests.FPDFText_LoadPage{Page: t.page})
	if errors.Is(err, pdferrors.ErrPage) {
		return pdfPage{}, errPageDoesNotLoad
	} else if err != nil {
		return pdfPage{}, err
	}
	t.handle = loaded.TextPage
	defer d.FPDFText_ClosePage(&requests.FPDFText_ClosePage{TextPage: t.handle}) //nolint:errcheck // the next call would fail too
	if err := t.readCharacters(); err != nil {
		return pdfPage{}, err
	}
	page := pdfPage{state: garbledPage}
	if !t.isGarbled() {
		t.placeAccents()
		page = pdfPage{text: textOf(t.runes), margins: t.margins()}
	}
	if page.state == readPage && isBlank(page.text) {
		page.state, err = t.whatIsDrawn()
	}
	return page, errors.Join(err, d.readAnnotations(n, &page.annotations))
}

// whatIsDrawn returns the state of a page that has no text.
func (t *pageText) whatIsDrawn() (state pageState, _ error) {
	const enough = 100 // A map may have a million shapes.
	objects, err := t.FPDFPage_CountObjects(&requests.FPDFPage_CountObjects{Page: t.page})
	if err != nil {
		return state, err
	}
	for i := range min(objects.Count, enough) {
		object, err := t.FPDFPage_GetObject(&requests.FPDFPage_GetObject{Page: t.page, Index: i})
		if err != nil {
			return state, err
		}
		kind, err := t.FPDFPageObj_GetType(&requests.FPDFPageObj_GetType{PageObject: object.PageObject})
		if err != nil {
			return state, err
		}
		if kind.Type == enums.FPDF_PAGEOBJ_IMAGE {
			return scannedPage, nil
		} else if kind.Type != enums.FPDF_PAGEOBJ_TEXT {
			state = drawnPage
		}
	}
	return state, nil
}

// readCharacters asks for all the text at once, which is many times quicker than asking for each character. But PDFium
// then leaves out some characters that have no Unicode, so such a page is read again the slow way.
func (t *pageText) readCharacters() error {
	count, err := t.FPDFText_CountChars(&requests.FPDFText_CountChars{TextPage: t.handle})
	if err != nil || count.Count <= 0 {
		return err
	}
	all, err := t.FPDFText_GetText(&requests.FPDFText_GetText{TextPage: t.handle, Count: count.Count})
	if err != nil {
		return err
	}
	t.runes = []rune(strings.TrimSuffix(all.Text, "\x00"))
	if len(t.runes) == count.Count {
		return nil
	}
	t.runes = make([]rune, count.Count)
	for i := range t.runes {
		one, err := t.FPDFText_GetUnicode(&requests.FPDFText_GetUnicode{TextPage: t.handle, Index: i})
		if err != nil {
			return err
		}
		t.runes[i] = rune(one.Unicode)
	}
	return nil
}

// textOf joins pairs of surrogates and accents to their letters, and drops the characters that are 0.
func textOf(runes []rune) string {
	units := make([]uint16, 0, len(runes))
	for _, r := range runes {
		if r > math.MaxUint16 {
			units = utf16.AppendRune(units, r)
		} else if r != 0 {
			units = append(units, uint16(r))
		}
	}
	return norm.NFC.String(strings.ReplaceAll(string(utf16.Decode(units)), "\r\n", "\n"))
}

// isGarbled reports whether the page's fonts lack a mapping to Unicode, from a sample of its characters. PDFium then
// gives the raw codes. Those of many old fonts are ASCII all the same, so the text must also fail to look like words.
func (t *pageText) isGarbled() bool {
	const samples = 8
	var asked, unmapped, common, visible int
	for i, r := range t.runes {
		if r == ' ' || r == '\r' || r == '\n' {
			continue
		}
		visible++
		if strings.ContainsRune("etaoinsr", r|0x20) { // These letters make up over half of a European text.
			common++
		}
		if i >= asked*len(t.runes)/samples {
			asked++
			if answer, err := t.FPDFText_HasUnicodeMapError(&requests.FPDFText_HasUnicodeMapError{TextPage: t.handle, Index: i}); err == nil && answer.HasUnicodeMapError {
				unmapped++
			}
		}
	}
	return 2*unmapped > asked && 5*common < 2*visible
}

// placeAccents finds each accent that is drawn separately over a letter, as TeX does, and turns it into a combining
// mark after that letter.
func (t *pageText) placeAccents() {
	const spacing, combining = "`´¨ˆ˜¯˘˙˚˝ˇ¸˛^~", "\u0300\u0301\u0308\u0302\u0303\u0304\u0306\u0307\u030a\u030b\u030c\u0327\u0328\u0302\u0303"
	box := func(i int) (left, right float64) {
		if b, err := t.FPDFText_GetCharBox(&requests.FPDFText_GetCharBox{TextPage: t.handle, Index: i}); err == nil {
			return b.Left, b.Right
		}
		return 0, 0
	}
	for i := 0; i < len(t.runes); i++ {
		if r := t.runes[i]; r < '^' || 'a' <= r && r <= 'z' || !strings.ContainsRune(spacing, r) {
			continue
		}
		mark := []rune(combining)[slices.Index([]rune(spacing), t.runes[i])]
		left, right := box(i)
		for _, at := range [...]int{i + 1, i - 1, i + 2} {
			if at < 0 || at >= len(t.runes) || !unicode.IsLetter(t.runes[at]) || at == i+2 && t.runes[i+1] != ' ' {
				continue
			} else if from, to := box(at); (left+right)/2 <= from || (left+right)/2 >= to {
				continue
			}
			letter := t.runes[at]
			if letter == 'ı' { // The i lost its dot to make room for the accent.
				letter = 'i'
			}
			first, last := min(i, at), max(i, at)
			clear(t.runes[first:last])
			t.runes[first], t.runes[last] = letter, mark
			i = last
			break
		}
	}
}

// margins returns those of the first and last lines that lie near an edge of the page, and apart from the line next to them.
func (t *pageText) margins() (lines []string) {
	const (
		ends     = 2   // This many lines at either end are candidates.
		edge     = 0.2 // A margin is this share of the page's height.
		leastGap = 20  // A line stands apart by at least this many points.
	)
	starts := []int{0}
	for i, r := range t.runes {
		if r == '\n' && i+1 < len(t.runes) {
			starts = append(starts, i+1)
		}
	}
	size, err := t.GetPageSize(&requests.GetPageSize{Page: t.page})
	if err != nil || len(starts) < 2 {
		return nil
	}
	heights := map[int]float64{}
	for n, start := range starts {
		if n <= ends || n >= len(starts)-1-ends {
			if origin, err := t.FPDFText_GetCharOrigin(&requests.FPDFText_GetCharOrigin{TextPage: t.handle, Index: start}); err == nil {
				heights[n] = origin.Y
			}
		}
	}
	starts = append(starts, len(t.runes))
	for n, y := range heights {
		isTop := y > (1-edge)*size.Height
		isApart := true
		for _, other := range heights {
			// Another line may be level with it, but none lies further out, or close on the inner side.
			inward := other - y
			if isTop {
				inward = -inward
			}
			isApart = isApart && (math.Abs(inward) < 2 || inward >= leastGap)
		}
		if isApart && (isTop || y < edge*size.Height) {
			lines = append(lines, strings.TrimSuffix(textOf(t.runes[starts[n]:starts[n+1]]), "\n"))
		}
	}
	slices.Sort(lines)
	return lines
}

// draw returns a picture of a page, at the resolution that tesseract does best with.
func (d *pdfDocument) draw(n int) ([]byte, error) {
	const dotsPerInch, pointsPerInch, maxDots = 300, 72, 24e6
	size, err := d.GetPageSize(&requests.GetPageSize{Page: d.page(n)})
	if err != nil {
		return nil, err
	}
	dpi := min(dotsPerInch, pointsPerInch*math.Sqrt(maxDots/max(size.Width*size.Height, 1)))
	drawn, err := d.RenderPageInDPI(&requests.RenderPageInDPI{Page: d.page(n), DPI: max(int(dpi), 1), ImageFormat: requests.RenderImageFormatGrayscale})
	if err != nil {
		return nil, err
	}
	defer drawn.Cleanup()
	return encodePNG(drawn.Result.RenderedImage)
}
