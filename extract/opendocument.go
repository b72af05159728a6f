package extract

import (
	"cmp"
	"strconv"
	"strings"
)

func (a *archive) readODT(text *prose) error {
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
	o := &openDocument{layout: newLayout(text)}
	defer o.finish()
	return a.visit("content.xml", xmlVisitor{start: o.start, end: o.end, text: o.text})
}

// An openDocument reads the content of an ODT. It treats a paragraph inside another as an aside.
type openDocument struct {
	*layout
	paragraphs int // This many paragraphs are open.
}

func (o *openDocument) start(e xmlTag) (skip bool) {
	switch e.name {
	case "tracked-changes", "annotation", "note-citation", "ruby-text", "binary-data", "desc", "automatic-styles", "forms", "scripts":
		return true
	case "title":
		return e.prefix == "svg" || o.paragraphs == 0
	case "number": // It is the label of an item in a list.
		return o.paragraphs == 0
	case "p", "h":
		o.paragraphs++
		if o.paragraphs > 1 {
			o.beginAside()
		}
		o.current().endLine()
	case "s":
		count, _ := strconv.Atoi(e.attribute("c"))
		o.current().verbatim(strings.Repeat(" ", min(max(count, 1), 100)))
	case "tab":
		o.current().verbatim("\t")
	case "line-break":
		o.current().endLine()
	}
	return o.paragraphs == 0 && strings.HasSuffix(e.name, "-source") // It holds the template of an index.
}

func (o *openDocument) end(name string) {
	if name != "p" && name != "h" {
		return
	}
	o.endParagraph()
	if o.paragraphs > 1 {
		o.endAside()
	}
	o.paragraphs--
}

// text writes even what lies outside every paragraph, since a missing or stray tag leaves words there.
func (o *openDocument) text(text []byte) { o.current().flow(text) }
