package extract

import (
	"cmp"
	"encoding/xml"
	"strconv"
	"strings"
)

func (a *archive) readODT(text *prose) error {
	const manifest = "META-INF/manifest.xml"
	if a.has(manifest) {
		var verdict error
		err := visitXML(a.opener(manifest), xmlVisitor{start: func(e xml.StartElement) bool {
			if e.Name.Local == "encryption-data" {
				verdict = errEncrypted
			}
			return false
		}})
		err = cmp.Or(verdict, err)
		if err != nil {
			return err
		}
	}
	a.readMetadata("meta.xml")
	o := &openDocument{layout: newLayout(text)}
	return visitXML(a.opener("content.xml"), xmlVisitor{start: o.start, end: o.end, text: o.text})
}

// An openDocument takes a paragraph inside another for an aside.
type openDocument struct {
	*layout
	paragraphs int // how many are open
}

func (o *openDocument) start(e xml.StartElement) (skip bool) {
	switch e.Name.Local {
	case "tracked-changes", "annotation", "note-citation", "ruby-text", "binary-data", "desc", "automatic-styles", "forms":
		return true
	case "title":
		return strings.Contains(e.Name.Space, "svg")
	case "p", "h":
		o.paragraphs++
		if o.paragraphs > 1 {
			o.beginAside()
		}
		o.current().endLine()
	case "s":
		count, _ := strconv.Atoi(attribute(e, "c"))
		o.current().verbatim(strings.Repeat(" ", min(max(count, 1), 100)))
	case "tab":
		o.current().verbatim("\t")
	case "line-break":
		o.current().endLine()
	}
	return false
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

func (o *openDocument) text(text []byte) {
	if o.paragraphs > 0 {
		o.current().flow(text)
	}
}
