package extract

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// relationships calls use with the id, the kind and the target of each relationship of a part, or of the
// package if that is "".
func (a *archive) relationships(part string, use func(id, kind, target string)) {
	dir, name := path.Split(part)
	_ = visitXML(a.opener(dir+"_rels/"+name+".rels"), xmlVisitor{start: func(e xml.StartElement) (skip bool) { // a part need have none
		if target, _ := resolve(part, attribute(e, "Target")); e.Name.Local == "Relationship" && a.has(target) {
			use(attribute(e, "Id"), path.Base(attribute(e, "Type")), target)
		}
		return false
	}})
}

// mainPart returns the name of the body of a DOCX, or "" if the archive is none.
func (a *archive) mainPart() (main string) {
	a.relationships("", func(_, kind, target string) {
		if head, _ := readHead(a.opener(target)); kind == "officeDocument" && bytes.Contains(head, []byte("wordprocessingml")) {
			main = target
		}
	})
	for _, usual := range []string{"word/document.xml", "word/document2.xml"} {
		if main == "" && a.has(usual) {
			main = usual
		}
	}
	return main
}

// readDOCX reads the body, then its notes, then its headers and footers.
func (a *archive) readDOCX(text *prose) error {
	a.readMetadata("docProps/core.xml")
	main := cmp.Or(a.mainPart(), "word/document.xml")
	w := &wordDocument{archive: a, layout: newLayout(text), targets: map[string]string{}}
	kinds := map[string]string{} // of the other parts
	for name := range a.parts {
		if dir, base := path.Split(name); dir == "word/" && path.Ext(base) == ".xml" {
			kinds[name] = strings.TrimRight(base, "0123456789.xml")
		}
	}
	a.relationships(main, func(id, kind, target string) { w.targets[id], kinds[strings.ToLower(target)] = target, kind })
	parts, names := []string{main}, slices.Sorted(maps.Keys(kinds))
	for _, kind := range []string{"footnotes", "endnotes", "header", "footer"} {
		for _, name := range names {
			if kinds[name] == kind {
				parts = append(parts, name)
			}
		}
	}
	for _, part := range parts {
		if err := cmp.Or(visitXML(a.opener(part), xmlVisitor{start: w.start, end: w.end, text: w.text}), w.err, text.err); err != nil {
			return err
		}
		w.endParagraph()
	}
	return nil
}

type wordDocument struct {
	*layout
	archive *archive
	targets map[string]string // of the main part's relationships
	err     error

	inText, inProperties bool
	hidden, inSymbol     bool // of the run
	isDropCap            bool // the paragraph is only the first letter of the next

	written int   // how many pieces of text there have been
	choices []int // for each open set of alternatives, how many there had been before it
}

func (w *wordDocument) start(e xml.StartElement) (skip bool) {
	if w.inProperties { // of a paragraph, which name tabs and runs that are not there
		if e.Name.Local == "framePr" {
			w.isDropCap = !slices.Contains([]string{"", "none"}, attribute(e, "dropCap"))
		}
		return true
	}
	switch e.Name.Local {
	case "del", "moveFrom", "rt", "rPrChange":
		return true
	case "pPr":
		w.inProperties = true
	case "AlternateContent":
		w.choices = append(w.choices, w.written)
	case "Choice", "Fallback": // they repeat one another for readers of different ages
		return len(w.choices) > 0 && w.written > w.choices[len(w.choices)-1]
	case "txbxContent":
		w.beginAside()
	case "altChunk":
		w.readChunk(w.targets[attribute(e, "id")])
	default:
		w.startInRun(e)
	}
	return false
}

func (w *wordDocument) startInRun(e xml.StartElement) {
	switch e.Name.Local {
	case "r":
		w.hidden, w.inSymbol = false, false
	case "vanish":
		w.hidden = !slices.Contains([]string{"0", "false", "off"}, attribute(e, "val"))
	case "rFonts":
		w.inSymbol = attribute(e, "ascii") == "Symbol"
	case "t":
		w.inText = !w.hidden
	case "tab", "ptab":
		w.add("\t")
	case "noBreakHyphen":
		w.add("-")
	case "sym":
		code, _ := strconv.ParseUint(attribute(e, "char"), 16, 16)
		if attribute(e, "font") == "Symbol" {
			w.add(string(fromSymbolFont(rune(code))))
		} else if r := rune(code); r > ' ' && !unicode.Is(unicode.Co, r) && !strings.Contains(attribute(e, "font"), "dings") {
			w.add(string(r))
		}
	case "br", "cr":
		w.current().endLine()
	}
}

// readChunk reads a document that Word has yet to import.
func (w *wordDocument) readChunk(part string) {
	if a := w.archive; part != "" && w.err == nil {
		w.err = a.readInline(w.current(), func(j *job) error { return j.read(content{name: part, open: a.opener(part), depth: a.depth + 1}) })
	}
}

func (w *wordDocument) end(name string) {
	w.inText = false
	switch name {
	case "pPr":
		w.inProperties = false
	case "AlternateContent":
		w.choices = w.choices[:len(w.choices)-1]
	case "txbxContent":
		w.endAside()
	case "p":
		if !w.isDropCap {
			w.endParagraph()
		}
		w.isDropCap = false
	}
}

func (w *wordDocument) text(content []byte) {
	if w.inText && w.inSymbol {
		w.add(strings.Map(fromSymbolFont, string(content)))
	} else if w.inText {
		w.add(string(content))
	}
}

func (w *wordDocument) add(text string) {
	if !w.hidden {
		w.current().verbatim(text)
		w.written++
	}
}
