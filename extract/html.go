package extract

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

func (j *job) readHTML(c content, declared string) error {
	j.format("html")
	p := &renderer{prose: &prose{out: j.out}}
	page := j.markupOf(c)
	page.declared = declared
	how, err := page.tokenize(p.render)
	j.decoded(how)
	p.metadata.report(&j.result)
	return cmp.Or(p.close(), err)
}

// A renderer renders HTML or XHTML token by token, in memory that does not grow with it.
type renderer struct {
	*prose
	// In an EPUB, sections maps each id that starts a section to its title. If the table of contents has none for this
	// part, byHeadings is set, and headings start the sections.
	sections   map[string]string
	byHeadings bool

	open     openElements
	heading  *bytes.Buffer
	metadata metadata
	markers  markerFilter
}

func (p *renderer) render(z *html.Tokenizer) error {
	p.markers.emit = p.show
	for p.err == nil {
		switch kind := z.Next(); kind {
		case html.ErrorToken:
			p.markers.endLine()
			p.endLine()
			return endOfTokens(z)
		case html.TextToken:
			p.text(z.Text())
		case html.StartTagToken, html.SelfClosingTagToken:
			tag := z.Token()
			if kind == html.SelfClosingTagToken || tag.DataAtom == atom.Noscript {
				z.NextIsNotRawText() // In XHTML, <script/> has no content.
			}
			p.start(tag)
			if kind == html.SelfClosingTagToken {
				p.end(tag)
			}
		case html.EndTagToken:
			p.end(z.Token())
		case html.CommentToken, html.DoctypeToken:
		}
	}
	return p.err
}

func (p *renderer) text(text []byte) {
	p.metadata.add(text)
	if !p.open.top().hidden {
		p.markers.text(text)
	}
}

// show writes text that a reader sees.
func (p *renderer) show(text []byte) {
	if p.open.top().verbatim {
		p.verbatim(string(text))
	} else {
		p.flow(text)
	}
	if p.heading != nil && p.heading.Len() < longestLabel {
		p.heading.Write(text)
	}
}

func (p *renderer) start(tag html.Token) {
	p.open.start(tag)
	switch {
	case tag.DataAtom == atom.Title:
		p.metadata.beginTitle()
	case tag.DataAtom == atom.Meta && slices.Contains([]string{"author", "dc.creator"}, strings.ToLower(attributeOf(tag, "name"))):
		p.metadata.beginAuthor()
		p.metadata.add([]byte(attributeOf(tag, "content")))
		p.metadata.end()
	}
	if p.open.top().hidden {
		return
	}
	p.edge(tag)
	p.markers.enter(len(p.open), markerSignsOf(tag))
	for _, a := range tag.Attr {
		if section, ok := p.sections[a.Val]; ok && a.Val != "" && (a.Key == "id" || a.Key == "name") {
			p.mark(0, section)
		}
	}
	if p.byHeadings && isMainHeading(tag) {
		p.heading = new(bytes.Buffer)
		p.mark(0, "")
	}
}

func (p *renderer) end(tag html.Token) {
	p.metadata.end()
	closed := p.open.end(tag)
	p.markers.leave(len(p.open))
	if closed.hidden {
		return
	}
	p.edge(tag)
	if p.heading != nil && isMainHeading(tag) {
		p.marks[len(p.marks)-1].Section = title(p.heading.String())
		p.heading = nil
	}
}

func markerSignsOf(tag html.Token) (signs markerSigns) {
	switch tag.DataAtom {
	case atom.A:
		signs = linkSigns(attributeOf(tag, "href"), attributeOf(tag, "role"), attributeOf(tag, "epub:type"), attributeOf(tag, "class"), attributeOf(tag, "rel"))
	case atom.Sup:
		signs = linkSigns("", attributeOf(tag, "role"), attributeOf(tag, "class"))
	case atom.Span:
	default:
		return signs
	}
	signs.isRaised = tag.DataAtom == atom.Sup || strings.Contains(attributeOf(tag, "style"), "super")
	return signs
}

func isMainHeading(tag html.Token) bool {
	return tag.DataAtom == atom.H1 || tag.DataAtom == atom.H2 || tag.DataAtom == atom.H3
}

func attributeOf(tag html.Token, name string) string {
	for _, a := range tag.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}

// edge is called at either end of an element. It separates the text there, unless the element is inline.
func (p *renderer) edge(tag html.Token) {
	switch tag.DataAtom {
	case atom.Address, atom.Article, atom.Aside, atom.Blockquote, atom.Body, atom.Br, atom.Button, atom.Caption,
		atom.Center, atom.Dd, atom.Details, atom.Dialog, atom.Div, atom.Dl, atom.Dt, atom.Fieldset, atom.Figcaption,
		atom.Figure, atom.Footer, atom.Form, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Header, atom.Hr,
		atom.Legend, atom.Li, atom.Main, atom.Nav, atom.Ol, atom.Option, atom.P, atom.Pre, atom.Section, atom.Summary,
		atom.Table, atom.Td, atom.Textarea, atom.Th, atom.Tr, atom.Ul:
		p.markers.endLine()
		p.endLine()
		if p.heading != nil {
			p.heading.WriteByte(' ')
		}
	}
}
