package extract

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

func (j *job) readHTML(c content) error {
	j.format("html")
	text := &prose{out: j.out}
	how, err := parseDecoded(c.open, j.encoding, (&renderer{prose: text}).render)
	j.decoded(how)
	return cmp.Or(err, text.close())
}

// A renderer renders HTML or XHTML token by token, in memory that does not grow with it.
type renderer struct {
	*prose

	// For an EPUB: the sections that start at ids, or else whether headings start them.
	sections   map[string]string
	byHeadings bool

	hiding      string // the element whose content is not shown
	hidingDepth int
	verbatimIn  int // how many elements that keep white space are open
	heading     *bytes.Buffer
}

func (p *renderer) render(r io.Reader) error {
	z := html.NewTokenizer(r)
	z.SetMaxBuf(longestToken)
	z.AllowCDATA(true)
	for p.err == nil {
		switch kind := z.Next(); kind {
		case html.ErrorToken:
			p.endLine()
			if errors.Is(z.Err(), html.ErrBufferExceeded) {
				return errLongToken
			} else if errors.Is(z.Err(), io.EOF) {
				return nil
			}
			return z.Err()
		case html.TextToken:
			p.text(z.Text())
		case html.StartTagToken, html.SelfClosingTagToken:
			tag := z.Token()
			if kind == html.SelfClosingTagToken || tag.DataAtom == atom.Noscript {
				z.NextIsNotRawText() // in XHTML, <script/> has no content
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
	switch {
	case p.hiding != "":
		return
	case p.verbatimIn > 0:
		p.verbatim(string(text))
	default:
		p.flow(text)
	}
	if p.heading != nil && p.heading.Len() < 1024 {
		p.heading.Write(text)
	}
}

func (p *renderer) start(tag html.Token) {
	if p.hiding == "" && isHidden(tag) {
		p.hiding = tag.Data
	}
	if p.hiding != "" {
		if tag.Data == p.hiding {
			p.hidingDepth++
		}
		return
	}
	p.edge(tag)
	for _, a := range tag.Attr {
		if section, ok := p.sections[a.Val]; ok && a.Val != "" && (a.Key == "id" || a.Key == "name") {
			p.mark(0, section)
		}
	}
	switch tag.DataAtom {
	case atom.Pre, atom.Textarea:
		p.verbatimIn++
	case atom.H1, atom.H2, atom.H3:
		if p.byHeadings {
			p.heading = new(bytes.Buffer)
			p.mark(0, "")
		}
	}
}

func (p *renderer) end(tag html.Token) {
	if p.hiding != "" {
		if tag.Data == p.hiding {
			p.hidingDepth--
		}
		// The end tags of rt and rp may be left out.
		if p.hidingDepth == 0 || tag.DataAtom == atom.Ruby && (p.hiding == "rt" || p.hiding == "rp") {
			p.hiding, p.hidingDepth = "", 0
		}
		return
	}
	p.edge(tag)
	switch tag.DataAtom {
	case atom.Pre, atom.Textarea:
		p.verbatimIn = max(p.verbatimIn-1, 0)
	case atom.H1, atom.H2, atom.H3:
		if p.heading != nil {
			p.marks[len(p.marks)-1].Section, p.heading = title(p.heading.String()), nil
		}
	}
}

// title returns text on one short line.
func title(text string) string {
	const longest = 200
	if letters := []rune(strings.Join(strings.Fields(text), " ")); len(letters) > longest {
		return string(letters[:longest]) + "…"
	}
	return strings.Join(strings.Fields(text), " ")
}

// edge is called at either end of an element. It separates the text there, unless the element is inline.
func (p *renderer) edge(tag html.Token) {
	switch tag.DataAtom {
	case atom.Address, atom.Article, atom.Aside, atom.Blockquote, atom.Body, atom.Br, atom.Button, atom.Caption,
		atom.Center, atom.Dd, atom.Details, atom.Dialog, atom.Div, atom.Dl, atom.Dt, atom.Fieldset, atom.Figcaption,
		atom.Figure, atom.Footer, atom.Form, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Header, atom.Hr,
		atom.Legend, atom.Li, atom.Main, atom.Nav, atom.Ol, atom.Option, atom.P, atom.Pre, atom.Section, atom.Summary,
		atom.Table, atom.Td, atom.Textarea, atom.Th, atom.Tr, atom.Ul:
		p.endLine()
		if p.heading != nil {
			p.heading.WriteByte(' ')
		}
	}
}

func isHidden(tag html.Token) bool {
	switch tag.DataAtom {
	case atom.Script, atom.Style, atom.Title, atom.Template, atom.Iframe, atom.Noembed, atom.Noframes,
		atom.Del, atom.Rt, atom.Rp, atom.Annotation:
		return true
	case atom.Div, atom.Span, atom.Section, atom.Nav, atom.Ul, atom.Ol, atom.Table, atom.A:
		// Only elements whose end tag is required: otherwise the rest of the page could be lost.
		for _, a := range tag.Attr {
			if a.Key == "hidden" || a.Key == "style" && strings.Contains(strings.ReplaceAll(a.Val, " ", ""), "display:none") {
				return true
			}
		}
	}
	return false
}
