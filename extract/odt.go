package extract

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"strconv"
	"strings"
)

// longestAside bounds the notes that wait for the end of their paragraph.
const longestAside = 1 << 20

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
	o := &openDocument{body: text}
	o.aside.out = &o.held
	return visitXML(a.opener("content.xml"), xmlVisitor{start: o.start, end: o.end, text: o.text})
}

// An openDocument puts a note or a text box after the paragraph that it stands in, so
// that it does not cut a sentence in two.
type openDocument struct {
	body       *prose
	aside      prose
	held       bytes.Buffer
	paragraphs int // how many are open
}

func (o *openDocument) current() *prose {
	if o.paragraphs > 1 && o.held.Len() < longestAside {
		return &o.aside
	}
	return o.body
}

func (o *openDocument) start(e xml.StartElement) (skip bool) {
	switch e.Name.Local {
	case "tracked-changes", "annotation", "note-citation", "ruby-text", "binary-data", "desc", "automatic-styles", "forms":
		return true
	case "title":
		return strings.Contains(e.Name.Space, "svg")
	case "p", "h":
		o.paragraphs++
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
	o.current().endLine()
	o.paragraphs--
	if o.paragraphs == 0 {
		_ = o.aside.close() // it writes to memory
		o.body.verbatim(o.held.String())
		o.held.Reset()
	}
}

func (o *openDocument) text(text []byte) {
	if o.paragraphs > 0 {
		o.current().flow(text)
	}
}
