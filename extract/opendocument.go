package extract

import (
	"cmp"
	"path"
	"strconv"
	"strings"
)

// readOpenDocument reads an ODT, an ODP or an ODS.
func (a *archive) readOpenDocument(text *prose) error {
	var verdict error
	err := a.visitOptional("META-INF/manifest.xml", xmlVisitor{start: func(e xmlTag) bool {
		if e.name == "encryption-data" {
			verdict = errEncrypted
		}
		return false
	}})
	if err := cmp.Or(verdict, err); err != nil {
		return err
	}
	if err := a.readMetadata("meta.xml"); err != nil {
		return err
	}
	return a.readOpenContent(text, "content.xml")
}

// readOpenContent reads the content of the document, or that of an object in it, unless it has been read before.
func (a *archive) readOpenContent(text *prose, part string) error {
	if !a.isFirstUse(part) {
		return nil
	}
	o := &openDocument{layout: newLayout(text), archive: a, part: part}
	// The body's first element says what kind of document this is.
	v := xmlVisitor{start: o.start, end: o.end, text: o.text}
	err := a.visit(part, xmlVisitor{
		start: func(e xmlTag) (skip bool) {
			if e.name == "spreadsheet" && o.paragraphs == 0 && !o.hasSheets {
				s := &openSheets{openDocument: o, budget: repeatBudget}
				v = xmlVisitor{start: s.start, end: s.end, text: s.text}
				o.hasSheets = true
			}
			return v.start(e)
		},
		end:  func(name string) { v.end(name) },
		text: func(text []byte) { v.text(text) },
	})
	o.finish()
	return cmp.Or(err, o.err, text.err)
}

// An openDocument reads text, slides and charts in OpenDocument. It treats a paragraph inside another as an aside.
type openDocument struct {
	*layout
	archive *archive
	part    string

	paragraphs int // This many paragraphs are open.
	hasSheets  bool
	slides     int
	title      []byte // It is the title of the current slide.
	inTitle    bool
}

func isParagraph(name string) bool { return name == "p" || name == "h" }

// isUnshown reports whether an element holds nothing that a reader sees in its place.
func isUnshown(name string) bool {
	switch name {
	case "tracked-changes", "note-citation", "ruby-text", "binary-data", "desc", "automatic-styles", "forms", "scripts",
		"content-validations", "dde-links", "header-decl", "footer-decl", "date-time-decl":
		return true
	}
	return false
}

func (o *openDocument) start(e xmlTag) (skip bool) {
	switch e.name {
	case "annotation":
		return o.slides == 0 && !o.hasSheets
	case "creator", "date", "date-string", "creator-initials", "sender-initials", "initials": // They say who made a comment.
		return o.paragraphs == 0
	case "page-number":
		return o.slides > 0
	case "title":
		return e.prefix == "svg" || o.paragraphs == 0 && e.prefix != "chart"
	case "number": // It is the label of an item in a list.
		return o.paragraphs == 0
	case "page":
		o.slides++
		o.title = nil
		o.endParagraph()
		o.beginSection(slideSection(o.slides, nil))
	case "frame":
		o.inTitle = o.slides > 0 && o.title == nil && e.attribute("class") == "title"
	case "object", "object-ole":
		o.embed(e)
	case "p", "h":
		o.paragraphs++
		if o.paragraphs > 1 {
			o.beginAside()
		}
		o.current().endLine()
		o.addToTitle([]byte(" "))
	case "s":
		count, _ := strconv.Atoi(e.attribute("c"))
		o.current().verbatim(strings.Repeat(" ", min(max(count, 1), 100)))
		o.addToTitle([]byte(" "))
	case "tab":
		o.current().verbatim("\t")
		o.addToTitle([]byte(" "))
	case "line-break":
		o.current().endLine()
		o.addToTitle([]byte(" "))
	}
	return isUnshown(e.name) || o.paragraphs == 0 && strings.HasSuffix(e.name, "-source") // That holds the template of an index.
}

// isOutermost reports whether this is the document itself. The slides and sheets of an object in it are no sections.
func (o *openDocument) isOutermost() bool { return path.Dir(o.part) == "." }

func (o *openDocument) beginSection(name string) {
	if o.isOutermost() {
		o.body.beginSection(name)
	}
}

// embed reads an object, which is a folder or a file in the archive, after the paragraph or the row that it stands in.
func (o *openDocument) embed(e xmlTag) {
	a := o.archive
	part, _ := resolve(o.part, strings.TrimPrefix(e.attribute("href"), "#"))
	if part == "" || part == o.part || strings.HasPrefix(part, "../") || path.IsAbs(e.attribute("href")) {
		return // It is a link to another file.
	}
	o.afterParagraph(func(text *prose) error {
		return a.descend(part, func() error {
			if a.has(part) {
				return a.readEmbeddedFile(text, part)
			}
			return a.readOpenContent(text, part+"/content.xml")
		})
	})
	if o.paragraphs == 0 && !o.hasSheets {
		o.endParagraph()
	}
}

func (o *openDocument) end(name string) {
	if name == "frame" && o.inTitle {
		o.inTitle = false
		if o.isOutermost() {
			o.body.renameSection(slideSection(o.slides, o.title))
		}
	} else if isParagraph(name) {
		o.endParagraph()
		if o.paragraphs > 1 {
			o.endAside()
		}
		o.paragraphs--
	}
}

// text writes even what lies outside every paragraph, since a missing or stray tag leaves words there.
func (o *openDocument) text(text []byte) {
	o.current().flow(text)
	o.addToTitle(text)
}

func (o *openDocument) addToTitle(text []byte) {
	if o.inTitle {
		o.title = appendLabel(o.title, text)
	}
}
