package extract

import (
	"bytes"
	"cmp"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// readDOCX reads the body, then its notes, then its headers and footers.
func (a *archive) readDOCX(text *prose) error {
	main, err := a.openMainPart("word/document.xml")
	if err != nil {
		return err
	}
	for _, name := range append([]string{main.name}, a.notesAndMargins(main.related)...) {
		w := &wordDocument{archive: a, layout: newLayout(text), part: main}
		if name != main.name {
			if w.part, err = a.openPart(name); err != nil {
				return err
			}
		}
		err := a.visit(name, xmlVisitor{start: w.start, end: w.end, text: w.text})
		w.finish()
		if err := cmp.Or(err, w.err, text.err); err != nil {
			return err
		}
	}
	return nil
}

// notesAndMargins returns the parts that hold notes, headers and footers, by the body's relationships or by their usual names.
func (a *archive) notesAndMargins(related []relationship) (parts []string) {
	kinds := map[string]string{}
	for name := range a.parts {
		if dir, base := path.Split(name); dir == "word/" && path.Ext(base) == ".xml" {
			kinds[name] = strings.TrimRight(strings.TrimSuffix(base, ".xml"), "0123456789")
		}
	}
	for _, r := range related {
		if r.target != "" {
			kinds[strings.ToLower(r.target)] = r.kind
		}
	}
	names := slices.Sorted(maps.Keys(kinds))
	for _, kind := range []string{"footnotes", "endnotes", "header", "footer"} {
		for _, name := range names {
			if kinds[name] == kind {
				parts = append(parts, name)
			}
		}
	}
	return parts
}

// A wordDocument reads one XML part of a DOCX.
type wordDocument struct {
	*layout
	archive *archive
	part    *officePart

	open             []string // These are the names of the open elements.
	inProperties     bool
	hidden, inSymbol bool // The current run is hidden, or is in the font Symbol.
	isDropCap        bool // The paragraph is only the first letter of the next.

	written          int64 // This many pieces of text have been written.
	alternateContent alternateContent
}

func (w *wordDocument) start(e xmlTag) (skip bool) {
	if w.enter(e) {
		return true
	}
	w.open = append(w.open, e.name)
	return false
}

func (w *wordDocument) enter(e xmlTag) (skip bool) {
	if slices.Contains([]string{"r", "p", "hyperlink", "sdt", "smartTag", "fldSimple"}, e.name) {
		w.inProperties = false // Properties hold none of these, so their end tag is missing.
	}
	if w.inProperties { // A paragraph's properties name tabs and runs that are not in the text.
		if e.name == "framePr" {
			w.isDropCap = !slices.Contains([]string{"", "none"}, e.attribute("dropCap"))
		}
		return true
	}
	switch e.name {
	case "del", "moveFrom", "rt", "rPrChange":
		return true
	case "pPr":
		w.inProperties = true
	case "AlternateContent", "Choice", "Fallback":
		return w.alternateContent.start(e.name, w.written)
	case "txbxContent":
		w.beginAside()
	case "altChunk":
		w.readChunk(w.part.targets[e.attribute("id")])
	default:
		w.startInRun(e)
		if read := w.archive.embeddedAt(w.part, e); read != nil && !w.hidden {
			w.afterParagraph(read)
			w.written++
		}
	}
	return false
}

func (w *wordDocument) startInRun(e xmlTag) {
	switch e.name {
	case "r":
		w.hidden, w.inSymbol = false, false
	case "vanish":
		w.hidden = !slices.Contains([]string{"0", "false", "off"}, e.attribute("val"))
	case "footnoteReference", "endnoteReference": // The rest of its run is the marker, if the author has typed one.
		w.hidden = w.hidden || slices.Contains([]string{"1", "true", "on"}, e.attribute("customMarkFollows"))
	case "rFonts":
		w.inSymbol = e.attribute("ascii") == "Symbol"
	case "tab", "ptab":
		w.add("\t")
	case "noBreakHyphen":
		w.add("-")
	case "sym":
		code, _ := strconv.ParseUint(e.attribute("char"), 16, 16)
		if e.attribute("font") == "Symbol" {
			w.add(string(fromSymbolFont(rune(code))))
		} else if r := rune(code); r > ' ' && !unicode.Is(unicode.Co, r) && !strings.Contains(e.attribute("font"), "dings") {
			w.add(string(r))
		}
	case "br", "cr":
		w.current().endLine()
	}
}

// readChunk reads a document that Word has yet to import.
func (w *wordDocument) readChunk(part string) {
	switch a := w.archive; {
	case part == "":
		a.lose("an imported document is missing")
	case w.err == nil:
		w.err = a.survive(part, a.readInline(w.current(), func(j *job) error {
			return j.readSafely(content{name: part, open: a.opener(part), depth: a.depth + 1})
		}))
	}
}

func (w *wordDocument) end(name string) {
	w.open = w.open[:len(w.open)-1]
	switch name {
	case "pPr":
		w.inProperties = false
	case "AlternateContent":
		w.alternateContent.end()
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
	if !w.isShown(content) {
		return
	}
	if w.inSymbol {
		w.add(strings.Map(fromSymbolFont, string(content)))
	} else {
		w.add(string(content))
	}
}

// isShown reports whether some character data is text. Words directly in a run or a paragraph have lost their <t> tag.
func (w *wordDocument) isShown(content []byte) bool {
	if len(w.open) == 0 {
		return false
	}
	parent := w.open[len(w.open)-1]
	isLetterOrNumber := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }
	return parent == "t" || (parent == "r" || parent == "p" || parent == "rPr") && bytes.ContainsFunc(content, isLetterOrNumber)
}

func (w *wordDocument) add(text string) {
	if !w.hidden {
		w.current().verbatim(text)
		w.written++
	}
}
