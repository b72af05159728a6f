package extract

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// deepestHTML is how many elements are kept open, as in browsers. Deeper ones are treated as empty.
const deepestHTML = 512

// openElements is the stack of open elements of the HTML standard, with its rules for the end tags that
// are implied. That is enough to tell where a hidden element ends, and builds no tree.
type openElements []element

type element struct {
	name             string
	atom             atom.Atom
	hidden, verbatim bool // Each is inherited from the enclosing elements.
}

func (o openElements) top() element {
	if len(o) == 0 {
		return element{}
	}
	return o[len(o)-1]
}

func (o *openElements) start(tag html.Token) {
	o.closeImplied(tag.DataAtom)
	if len(*o) < deepestHTML && !isVoid(tag.DataAtom) {
		parent := o.top()
		*o = append(*o, element{tag.Data, tag.DataAtom, parent.hidden || isHidden(tag), parent.verbatim || tag.DataAtom == atom.Pre || tag.DataAtom == atom.Textarea})
	}
}

// end closes an element with all that is open inside it, and returns it. If no open element matches the tag, it closes
// nothing and returns the innermost.
func (o *openElements) end(tag html.Token) element {
	isPartOfTable := isOneOf(tag.DataAtom, atom.Table, atom.Tbody, atom.Thead, atom.Tfoot, atom.Tr, atom.Td, atom.Th, atom.Caption)
	for i, e := range slices.Backward(*o) {
		if e.name == tag.Data || isHeading(e.atom) && isHeading(tag.DataAtom) {
			*o = (*o)[:i]
			return e
		} else if e.atom == atom.Table || e.atom == atom.Template || boundsScope(e.atom) && !isPartOfTable {
			break
		}
	}
	return o.top()
}

// closeImplied closes the elements that cannot hold the one that is about to start.
func (o *openElements) closeImplied(starting atom.Atom) {
	isList := func(a atom.Atom) bool { return boundsScope(a) || isOneOf(a, atom.Ul, atom.Ol, atom.Dl, atom.Menu) }
	isTable := func(a atom.Atom) bool { return a == atom.Table || a == atom.Template }
	switch starting {
	case atom.Li:
		o.closeWithin(isList, atom.Li)
	case atom.Dd, atom.Dt:
		o.closeWithin(isList, atom.Dd, atom.Dt)
	case atom.Rt, atom.Rp, atom.Rb:
		o.closeWithin(func(a atom.Atom) bool { return a == atom.Ruby }, atom.Rt, atom.Rp, atom.Rb)
	case atom.Option, atom.Optgroup:
		o.closeWithin(func(a atom.Atom) bool { return a == atom.Select }, atom.Option, starting)
	case atom.Td, atom.Th:
		o.closeWithin(isTable, atom.Td, atom.Th, atom.Caption, atom.Colgroup)
	case atom.Tr:
		o.closeWithin(isTable, atom.Tr, atom.Td, atom.Th, atom.Caption, atom.Colgroup)
	case atom.Tbody, atom.Thead, atom.Tfoot:
		o.closeWithin(isTable, atom.Tbody, atom.Thead, atom.Tfoot, atom.Tr, atom.Td, atom.Th, atom.Caption, atom.Colgroup)
	case atom.A, atom.Button:
		o.closeWithin(boundsScope, starting)
	}
	if closesParagraph(starting) {
		o.closeWithin(func(a atom.Atom) bool { return boundsScope(a) || a == atom.Button }, atom.P)
	}
	if isHeading(starting) && isHeading(o.top().atom) {
		*o = (*o)[:len(*o)-1]
	}
}

// closeWithin closes the outermost of the given elements that lies inside the innermost element for which isBound
// holds.
func (o *openElements) closeWithin(isBound func(atom.Atom) bool, elements ...atom.Atom) {
	for i := len(*o) - 1; i >= 0 && !isBound((*o)[i].atom); i-- {
		if isOneOf((*o)[i].atom, elements...) {
			*o = (*o)[:i]
		}
	}
}

func isOneOf(a atom.Atom, list ...atom.Atom) bool { return slices.Contains(list, a) }

func isHeading(a atom.Atom) bool {
	return isOneOf(a, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6)
}

func boundsScope(a atom.Atom) bool {
	return isOneOf(a, atom.Table, atom.Td, atom.Th, atom.Caption, atom.Template, atom.Object, atom.Marquee, atom.Applet)
}

func isVoid(a atom.Atom) bool {
	return isOneOf(a, atom.Area, atom.Base, atom.Br, atom.Col, atom.Embed, atom.Hr, atom.Img, atom.Input, atom.Link, atom.Meta, atom.Param,
		atom.Source, atom.Track, atom.Wbr)
}

func closesParagraph(a atom.Atom) bool {
	return isHeading(a) || isOneOf(a, atom.Address, atom.Article, atom.Aside, atom.Blockquote, atom.Center, atom.Dd, atom.Details, atom.Dialog,
		atom.Div, atom.Dl, atom.Dt, atom.Fieldset, atom.Figcaption, atom.Figure, atom.Footer, atom.Form, atom.Header, atom.Hgroup, atom.Hr, atom.Li,
		atom.Main, atom.Menu, atom.Nav, atom.Ol, atom.P, atom.Pre, atom.Section, atom.Summary, atom.Table, atom.Ul)
}

func isHidden(tag html.Token) bool {
	switch tag.DataAtom {
	case atom.Script, atom.Style, atom.Title, atom.Template, atom.Iframe, atom.Noembed, atom.Noframes, atom.Del, atom.Rt, atom.Rp, atom.Annotation:
		return true
	case atom.Html, atom.Body, atom.Head: // A page that hides all of itself does so only until its script has run.
		return false
	}
	return slices.ContainsFunc(tag.Attr, func(a html.Attribute) bool {
		return a.Key == "hidden" && a.Val != "until-found" ||
			a.Key == "style" && strings.Contains(strings.ToLower(strings.ReplaceAll(a.Val, " ", "")), "display:none")
	})
}

// isHiddenRawText reports whether an element is hidden, and holds everything up to its own end tag as text.
func isHiddenRawText(a atom.Atom) bool {
	return isOneOf(a, atom.Script, atom.Style, atom.Title, atom.Iframe, atom.Noembed, atom.Noframes)
}
