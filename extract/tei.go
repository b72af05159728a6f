package extract

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A teiText reads a TEI file. Where the markup offers several readings of a passage, it takes the first.
type teiText struct {
	*layout
	metadata *metadata
	markers  markerFilter

	open     []teiElement
	inHeader bool
	joining  bool // A word goes on after a break, so white space is passed over.
	heading  []byte
	page     int
	section  string
}

type teiElement struct {
	name     string
	children int
}

func newTEI(text *layout, m *metadata) xmlVisitor {
	t := &teiText{layout: text, metadata: m, open: []teiElement{{}}}
	t.markers.emit = t.show
	return xmlVisitor{start: t.start, end: t.end, text: t.text}
}

func offersReadings(name string) bool { return name == "choice" || name == "app" || name == "rdgGrp" }

func (t *teiText) start(e xmlTag) (skip bool) {
	name := e.name
	parent := &t.open[len(t.open)-1]
	parent.children++
	if offersReadings(parent.name) && parent.children > 1 && name != "note" ||
		slices.Contains([]string{"del", "fw", "figDesc", "desc", "facsimile", "standOff", "binaryObject", "index", "rt"}, name) {
		return true
	}
	if name == "text" && parent.name == "teiHeader" { // The header was left open.
		t.inHeader = false
	}
	switch {
	case name == "teiHeader":
		t.inHeader = true
	case !t.inHeader:
		t.startInText(e, parent.name)
	case parent.name == "titleStmt" && name == "title":
		t.metadata.beginTitle()
	case parent.name == "titleStmt" && name == "author":
		t.metadata.beginAuthor()
	}
	t.open = append(t.open, teiElement{name: name})
	return false
}

func (t *teiText) startInText(e xmlTag, parent string) {
	switch name := e.name; name {
	case "ref":
		t.markers.enter(len(t.open)+1, linkSigns(e.attribute("target"), e.attribute("type")))
	case "hi":
		t.markers.enter(len(t.open)+1, markerSigns{isRaised: strings.Contains(e.attribute("rend"), "sup")})
	case "note":
		t.markers.release()
		t.beginAside()
	case "lb", "pb", "cb":
		t.markers.release()
		t.joining = e.attribute("break") == "no"
		if t.joining {
			t.current().spaced = false
		} else {
			t.current().endLine()
		}
		if page, err := strconv.Atoi(e.attribute("n")); name == "pb" && t.heading == nil && (err == nil || t.page != 0) {
			t.page = min(page, math.MaxInt32)
			t.body.mark(t.page, t.section)
		}
	case "gap", "space":
		t.markers.text([]byte(" "))
	default:
		t.edge(name)
		if name == "head" && t.asides == 0 && t.heading == nil && (strings.HasPrefix(parent, "div") || parent == "body") {
			t.heading = []byte{}
			t.body.mark(t.page, "")
		}
	}
}

func (t *teiText) end(name string) {
	t.open = t.open[:len(t.open)-1]
	t.markers.leave(len(t.open))
	switch {
	case name == "teiHeader":
		t.inHeader = false
	case t.inHeader:
		t.metadata.add([]byte(" "))
		if t.open[len(t.open)-1].name == "titleStmt" {
			t.metadata.end()
		}
	case name == "note":
		t.markers.release()
		t.endAside()
	case name == "head" && t.heading != nil && t.asides == 0:
		t.section = title(string(t.heading))
		t.heading = nil
		t.body.marks[len(t.body.marks)-1].Section = t.section
		t.edge(name)
	default:
		t.edge(name)
	}
}

func (t *teiText) edge(name string) {
	switch name {
	case "p", "ab", "head", "lg", "sp", "item", "row", "div", "u", "entry", "titlePart", "byline", "trailer", "text", "opener", "closer", "epigraph":
		t.markers.endLine()
		t.endParagraph()
	case "l", "speaker", "stage", "cell", "label", "salute", "signed", "dateline", "castItem", "addrLine", "docAuthor", "docImprint":
		t.markers.endLine()
		t.current().endLine()
	}
}

func (t *teiText) text(text []byte) {
	if t.inHeader {
		t.metadata.add(text)
		return
	} else if offersReadings(t.open[len(t.open)-1].name) {
		return // This text is only the indentation of the readings.
	}
	if t.joining {
		text = bytes.TrimLeft(text, " \t\r\n")
		t.joining = len(text) == 0
	}
	t.markers.text(text)
}

// show writes text that a reader sees.
func (t *teiText) show(text []byte) {
	t.current().flow(text)
	if t.heading != nil && t.asides == 0 {
		t.heading = appendLabel(t.heading, text)
	}
}
