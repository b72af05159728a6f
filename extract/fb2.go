package extract

import (
	"strings"
)

// A fictionBook reads an FB2 file.
type fictionBook struct {
	*layout
	metadata *metadata
	markers  markerFilter
	depth    int

	inDescription, inTitleInfo bool
	inAuthor                   bool
	heading                    []byte // It is nil outside the title of a section.
}

func newFictionBook(text *layout, m *metadata) xmlVisitor {
	b := &fictionBook{layout: text, metadata: m}
	b.markers.emit = b.show
	return xmlVisitor{start: b.start, end: b.end, text: b.text}
}

func (b *fictionBook) start(e xmlTag) (skip bool) {
	if e.name == "binary" || e.name == "stylesheet" {
		return true
	}
	b.depth++
	switch name := e.name; {
	case name == "a":
		b.markers.enter(b.depth, linkSigns(e.attribute("href"), e.attribute("type")))
	case name == "sup":
		b.markers.enter(b.depth, markerSigns{isRaised: true})
	case name == "description":
		b.inDescription = true
	case name == "body": // It ends a description that was left open.
		b.inDescription = false
		b.metadata.end()
		b.edge(name)
	case b.inDescription:
		b.startInDescription(name)
	case name == "title":
		b.edge(name)
		b.heading = []byte{}
		b.body.mark(0, "")
	default:
		b.edge(name)
	}
	return false
}

func (b *fictionBook) startInDescription(name string) {
	switch {
	case name == "title-info":
		b.inTitleInfo = true
	case !b.inTitleInfo:
	case name == "book-title":
		b.metadata.beginTitle()
	case name == "author":
		b.inAuthor = true
		b.metadata.beginAuthor()
	case b.inAuthor && !strings.HasSuffix(name, "name"): // An id or an address comes after the names.
		b.metadata.end()
	}
}

func (b *fictionBook) end(name string) {
	b.depth--
	b.markers.leave(b.depth)
	switch name {
	case "description":
		b.inDescription = false
	case "title-info":
		b.inTitleInfo = false
	case "author", "book-title":
		b.inAuthor = false
		b.metadata.end()
	case "title":
		if b.heading != nil {
			b.body.marks[len(b.body.marks)-1].Section = title(string(b.heading))
			b.heading = nil
		}
	}
	b.metadata.add([]byte(" "))
	b.edge(name)
}

func (b *fictionBook) edge(name string) {
	switch name {
	case "p", "v", "subtitle", "text-author", "td", "th", "date", "empty-line", "section", "body", "title":
		b.markers.endLine()
		b.endParagraph()
		if b.heading != nil {
			b.heading = appendLabel(b.heading, []byte(" "))
		}
	}
}

func (b *fictionBook) text(text []byte) {
	if b.inDescription {
		b.metadata.add(text)
	} else {
		b.markers.text(text)
	}
}

// show writes text that a reader sees.
func (b *fictionBook) show(text []byte) {
	b.body.flow(text)
	if b.heading != nil {
		b.heading = appendLabel(b.heading, text)
	}
}
