package extract

import (
	"cmp"
)

// A drawing reads a part whose text is in DrawingML: a slide, its notes, a chart, SmartArt or the shapes on a sheet.
// It also reads comments, which are marked up in nearly the same way.
type drawing struct {
	archive *archive
	part    *officePart
	text    *prose
	err     error // It is a fatal error in reading an embedded part.

	inText           bool
	alternateContent alternateContent
	title            []byte
	inTitle          bool // The current shape is the title of a slide.

	point    []byte // It is the current label or value of a chart.
	inPoint  bool
	inValues bool // The points are values, and not labels.
	format   numberFormat
	shown    map[string]bool // A chart repeats its labels for each series, and shows them once.
	inCode   bool            // The text is the code of the number format for the points that follow.
}

// readDrawing adds the text of a part to some prose, unless it has been read before.
func (a *archive) readDrawing(text *prose, name string) (*drawing, error) {
	d := &drawing{archive: a, text: text, part: &officePart{}, shown: map[string]bool{}}
	if !a.isFirstUse(name) {
		return d, nil
	}
	var err error
	if d.part, err = a.openPart(name); err != nil {
		return d, err
	}
	text.endLine()
	err = a.visit(name, xmlVisitor{start: d.start, end: d.end, text: d.add})
	text.endLine()
	return d, cmp.Or(err, d.err, text.err)
}

// readRelated reads as drawings the parts that have some kinds of relationship to a part.
func (a *archive) readRelated(text *prose, part *officePart, kinds ...string) error {
	for _, kind := range kinds {
		for _, name := range part.relatedAs(kind) {
			if _, err := a.readDrawing(text, name); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *drawing) start(e xmlTag) (skip bool) {
	switch e.name {
	case "t", "text":
		d.inText = true
	case "br":
		d.endLine()
	case "fld":
		return e.attribute("type") == "slidenum"
	case "rPh": // It holds a phonetic reading.
		return true
	case "ph":
		d.inTitle = len(d.title) == 0 && (e.attribute("type") == "title" || e.attribute("type") == "ctrTitle")
	case "comment":
		return d.archive.threads[e.attribute("ref")] // It repeats the thread for older programs.
	case "threadedComment":
		d.archive.threads[e.attribute("ref")] = true
	case "pt", "v":
		d.inPoint = true
	case "val", "yVal":
		d.inValues = true
	case "formatCode":
		d.inCode = true
	case "AlternateContent", "Choice", "Fallback":
		return d.alternateContent.start(e.name, d.text.offset())
	default:
		if read := d.archive.embeddedAt(d.part, e); read != nil && d.err == nil {
			d.err = read(d.text)
		}
	}
	return false
}

func (d *drawing) add(text []byte) {
	switch {
	case d.inText:
		d.text.flow(text)
		if d.inTitle {
			d.title = appendLabel(d.title, text)
		}
	case d.inCode:
		d.format = parseNumberFormat(string(text))
	case d.inPoint:
		d.point = appendLabel(d.point, text)
	}
}

func (d *drawing) end(name string) {
	switch name {
	case "t":
		d.inText = false
	case "p", "text":
		d.inText = false
		d.endLine()
	case "sp":
		d.inTitle = false
	case "pt", "v":
		d.endPoint()
	case "formatCode":
		d.inCode = false
	case "val", "yVal":
		d.inValues = false
	case "numCache", "numLit":
		d.format = nil
	case "AlternateContent":
		d.alternateContent.end()
	}
}

func (d *drawing) endLine() {
	d.text.endLine()
	if d.inTitle && len(d.title) > 0 {
		d.title = appendLabel(d.title, []byte(" "))
	}
}

func (d *drawing) endPoint() {
	const mostRemembered = 10_000
	point := oneLine(string(d.point))
	if d.format != nil {
		point = oneLine(d.format.show(point, d.archive.from1904))
	}
	if d.inValues || !d.shown[point] {
		d.text.verbatim(point)
		d.text.endLine()
		if !d.inValues && len(d.shown) < mostRemembered {
			d.shown[point] = true
		}
	}
	d.point = d.point[:0]
	d.inPoint = false
}

// alternateContent chooses among the children of AlternateContent, which hold the same content for different versions of
// Office. It has the amount of text that was written at the start of each such element that is open.
type alternateContent []int64

// start takes AlternateContent or one of its children, and reports whether an earlier child has given the text.
func (a *alternateContent) start(name string, written int64) (skip bool) {
	if name == "AlternateContent" {
		*a = append(*a, written)
	}
	return len(*a) > 0 && written > (*a)[len(*a)-1]
}

func (a *alternateContent) end() { *a = (*a)[:len(*a)-1] }
