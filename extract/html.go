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
	page := j.markupOf(c)
	p := &renderer{prose: &prose{out: j.out}, lose: page.lose}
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

	lose     func(loss string)
	needsEnd bool // The page is XHTML, so it must have the end tags that HTML may omit.
	hasEnded bool // The end tag of the body or of the page has been seen.
}

// render renders a page. If a comment or a script that is never closed has swallowed the rest of the page,
// it goes on as if that had never been opened.
func (p *renderer) render(z *html.Tokenizer) error {
	const mostRetries = 8 // Each reads the rest of the page again.
	p.markers.emit = p.show
	swallowed, err := p.renderTokens(z)
	for retries := 0; swallowed != nil && err == nil; retries++ {
		if retries == mostRetries {
			p.lose("an unclosed comment or script hides the rest of the page")
			break
		}
		z = html.NewTokenizer(bytes.NewReader(swallowed))
		z.AllowCDATA(true)
		swallowed, err = p.renderTokens(z)
	}
	p.markers.endLine()
	p.endLine()
	return err
}

// renderTokens renders tokens until they end. It returns any markup that an unclosed comment or script has swallowed.
func (p *renderer) renderTokens(z *html.Tokenizer) (swallowed []byte, _ error) {
	for p.err == nil {
		switch kind := z.Next(); kind {
		case html.ErrorToken:
			return p.finish(z, swallowed)
		case html.TextToken:
			if !isHiddenRawText(p.open.top().atom) || !reachesEndOfPage(z.Raw()) {
				p.text(z.Text())
			} else {
				swallowed = bytes.Clone(z.Raw())
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			tag := z.Token()
			if swallowsText(tag.Attr) {
				p.lose(malformedTag(tag.Data))
			}
			if kind == html.SelfClosingTagToken || tag.DataAtom == atom.Noscript {
				z.NextIsNotRawText() // In XHTML, <script/> has no content.
			}
			p.start(tag)
			if kind == html.SelfClosingTagToken {
				p.end(tag)
			}
		case html.EndTagToken:
			swallowed = nil // The element was closed after all.
			isMalformed := endTagSwallowsText(z.Raw())
			tag := z.Token()
			if isMalformed {
				p.lose(malformedTag("/" + tag.Data))
			}
			p.end(tag)
		case html.CommentToken:
			swallowed = p.comment(z.Raw())
		case html.DoctypeToken:
		}
	}
	return nil, p.err
}

// comment returns the markup that a comment has swallowed, if it is never closed. To the tokenizer, an XML
// declaration is a comment too.
func (p *renderer) comment(raw []byte) (swallowed []byte) {
	switch {
	case bytes.HasPrefix(raw, []byte("<?xml ")) && len(p.open) == 0:
		p.needsEnd = true
	case !isUnclosedComment(raw):
	case reachesEndOfPage(raw):
		return bytes.Clone(raw[len("<!--"):])
	case !p.hasEnded:
		p.lose("it ends inside a comment")
	}
	return nil
}

// finish is called when the tokens have ended. It returns the swallowed markup, if that is to be rendered.
func (p *renderer) finish(z *html.Tokenizer, swallowed []byte) ([]byte, error) {
	if err := endOfTokens(z); err != nil {
		return nil, err
	}
	top := p.open.top()
	switch {
	case swallowed != nil && isHiddenRawText(top.atom):
		p.end(html.Token{DataAtom: top.atom, Data: top.name})
	case swallowed != nil, p.hasEnded:
	case len(z.Raw()) > 0:
		p.lose("it ends inside a tag")
		_, rest, _ := bytes.Cut(z.Raw(), []byte(">")) // A tag that holds a bracket lacks only a quote.
		return bytes.Clone(rest), nil
	case isHiddenRawText(top.atom):
		p.lose("it ends inside a <" + top.name + ">")
	case p.needsEnd && len(p.open) > 0:
		p.lose(errCutShort.Error())
	}
	return swallowed, nil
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
	p.hasEnded = p.hasEnded || tag.DataAtom == atom.Body || tag.DataAtom == atom.Html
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
	case atom.Span: // A span that is called just a note may be the note itself.
		label := strings.ToLower(attributeOf(tag, "role") + " " + attributeOf(tag, "epub:type") + " " + attributeOf(tag, "class"))
		signs.isNamed = strings.Contains(label, "noteref") || strings.Contains(label, "note-ref")
	default:
		return signs
	}
	signs.isRaised = tag.DataAtom == atom.Sup || strings.Contains(attributeOf(tag, "style"), "super") ||
		slices.Contains([]string{"sup", "super", "superscript"}, attributeOf(tag, "class"))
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
