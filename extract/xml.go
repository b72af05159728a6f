package extract

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/concord-search/concord/internal/source/charset"
)

// An xmlTag is the start tag of an element.
type xmlTag struct {
	prefix, name string
	attributes   []html.Attribute // Their names are in lower case, and keep their prefixes.
}

// attribute returns the value of the attribute with this name, whatever its prefix, or "".
func (t xmlTag) attribute(name string) string {
	for _, a := range t.attributes {
		if strings.EqualFold(a.Key[strings.IndexByte(a.Key, ':')+1:], name) && !strings.HasPrefix(a.Key, "xmlns") {
			return a.Val
		}
	}
	return ""
}

// An xmlVisitor is told the elements and the text of a document. Every element that starts also ends,
// whatever the document says. Only start is required.
type xmlVisitor struct {
	start func(tag xmlTag) (skip bool)
	end   func(name string) // It is not called for an element that was skipped.
	text  func(text []byte)
}

// visit reads the markup as XML. Package encoding/xml gives up at the first flaw, such as a stray end tag or a
// control character. So the tokens come from the HTML tokenizer, which accepts any bytes.
func (m markup) visit(v xmlVisitor) (charset.Decoded, error) {
	return m.tokenize(func(tokens *html.Tokenizer) error {
		p := &xmlParser{visitor: v, lose: m.lose}
		defer p.closeTo(0)
		return p.parse(tokens)
	})
}

// An xmlParser keeps the stack of open elements.
type xmlParser struct {
	visitor xmlVisitor
	lose    func(loss string)

	open     []string
	hasRoot  bool
	skipped  int  // It is the depth of the element that is being skipped, from 1, or else 0.
	hidWords bool // The skipped element has text.
}

func (p *xmlParser) parse(tokens *html.Tokenizer) error {
	for len(p.open) <= deepestXML {
		switch kind := tokens.Next(); kind {
		case html.ErrorToken:
			err := endOfTokens(tokens)
			if err == nil && (len(p.open) > 0 || !p.hasRoot) {
				return errCutShort
			}
			return err
		case html.TextToken:
			p.text(tokens.Text())
		case html.StartTagToken, html.SelfClosingTagToken:
			tokens.NextIsNotRawText() // XML has no element, such as HTML's title, in which tags are text.
			p.start(p.readTag(tokens))
			if kind == html.SelfClosingTagToken {
				p.closeTo(len(p.open) - 1)
			}
		case html.EndTagToken:
			_, name := splitName(tokens.Raw()[len("</"):])
			if endTagSwallowsText(tokens.Raw()) {
				p.lose(malformedTag("/" + name))
			}
			p.end(name)
		case html.CommentToken, html.DoctypeToken:
		}
	}
	return limitError(fmt.Sprintf("its elements are over %d deep, which is the nesting limit", deepestXML))
}

// splitName returns the name that starts some raw markup. The tokenizer would put it in lower case.
func splitName(raw []byte) (prefix, name string) {
	if end := bytes.IndexAny(raw, " \t\r\n\f/>"); end >= 0 {
		raw = raw[:end]
	}
	name = string(raw)
	if colon := strings.IndexByte(name, ':'); colon >= 0 {
		return name[:colon], name[colon+1:]
	}
	return "", name
}

func (p *xmlParser) readTag(tokens *html.Tokenizer) (tag xmlTag) {
	raw := tokens.Raw()[len("<"):]
	tag.prefix, tag.name = splitName(raw)
	hasRunOn := bytes.Contains(raw, []byte("</")) // A missing quote or bracket has made the tag run on over other elements.
	for _, more := tokens.TagName(); more; {
		var key, value []byte
		key, value, more = tokens.TagAttr()
		tag.attributes = append(tag.attributes, html.Attribute{Key: string(key), Val: string(value)})
	}
	if hasRunOn || swallowsText(tag.attributes) {
		p.lose(malformedTag(tag.name))
	}
	return tag
}

func (p *xmlParser) start(tag xmlTag) {
	p.open = append(p.open, tag.name)
	p.hasRoot = true
	if p.skipped == 0 && p.visitor.start(tag) {
		p.skipped = len(p.open)
		p.hidWords = false
	}
}

// end closes the innermost element of that name, and any that were left open inside it. A stray end tag closes nothing.
func (p *xmlParser) end(name string) {
	for depth, open := range slices.Backward(p.open) {
		if open != name {
			continue
		}
		if p.skipped > depth+1 && p.hidWords {
			p.lose(fmt.Sprintf("an unclosed <%s> hides the rest of its <%s>", p.open[p.skipped-1], name))
		}
		p.closeTo(depth)
		return
	}
}

// closeTo closes elements until only depth of them are open.
func (p *xmlParser) closeTo(depth int) {
	for ; len(p.open) > depth; p.open = p.open[:len(p.open)-1] {
		if p.skipped == len(p.open) {
			p.skipped = 0
		} else if p.skipped == 0 && p.visitor.end != nil {
			p.visitor.end(p.open[len(p.open)-1])
		}
	}
}

func (p *xmlParser) text(text []byte) {
	if p.skipped > 0 {
		p.hidWords = p.hidWords || len(bytes.TrimSpace(text)) > 0
	} else if p.hasRoot && p.visitor.text != nil {
		p.visitor.text(text)
	}
}

// readXML reads a document that is one file of XML.
func (j *job) readXML(format string, c content, visitor func(*layout, *metadata) xmlVisitor) error {
	j.format(strings.ToLower(format))
	var m metadata
	text := newLayout(&prose{out: j.out})
	how, err := j.markupOf(c).visit(visitor(text, &m))
	text.finish()
	j.decoded(how)
	m.report(&j.result)
	j.result.Marks = text.body.marks
	return cmp.Or(text.body.close(), broken(format, err))
}
