package extract

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
)

const errManyStrings limitError = "its strings are over 256 MiB, which is the limit"

// A workbook holds what the sheets of an XLSX share. The sheets themselves are never held.
type workbook struct {
	*archive
	strings    []byte
	stringEnds []uint32
	styles     []numberFormat
}

// readXLSX reads each sheet in the order of the workbook: its cells, then what is drawn on it, then its comments.
func (a *archive) readXLSX(text *prose) error {
	main, err := a.openMainPart("xl/workbook.xml")
	if err != nil {
		return err
	}
	sheets, err := a.listParts(main, "sheet", "xl/worksheets/sheet", func(e xmlTag) {
		if e.name == "workbookPr" {
			a.from1904 = a.from1904 || e.attribute("date1904") == "1" || e.attribute("date1904") == "true"
		}
	})
	if err != nil {
		return err
	}
	w := &workbook{archive: a}
	if err := cmp.Or(w.readShared(main, "sharedStrings", w.stringsVisitor()), w.readShared(main, "styles", w.stylesVisitor())); err != nil {
		return err
	}
	for n, sheet := range sheets {
		if sheet.part == "" || !a.isFirstUse(sheet.part) {
			continue
		}
		text.beginSection(sheetSection(n+1, unescapeCell(sheet.name)))
		if err := w.readSheet(text, sheet.part); err != nil {
			return err
		}
	}
	return nil
}

func sheetSection(number int, name string) string {
	return cmp.Or(title(name), fmt.Sprint("Sheet ", number))
}

// readShared visits the part of some kind, which is found by its relationship or else by its usual name.
func (w *workbook) readShared(main *officePart, kind string, v xmlVisitor) error {
	if parts := main.relatedAs(kind); parts != nil && w.has(parts[0]) {
		return w.visitOptional(parts[0], v)
	} else if parts != nil && kind == "styles" { // Missing strings are named by the cells that need them.
		return w.survive(parts[0], errMissing)
	}
	return w.visitOptional("xl/"+kind+".xml", v)
}

func (w *workbook) stringsVisitor() xmlVisitor {
	var inText bool
	return xmlVisitor{
		start: func(e xmlTag) (skip bool) {
			if len(w.strings)+4*len(w.stringEnds) > maxHeld {
				w.losses.add(errManyStrings.Error())
				return true
			}
			inText = e.name == "t"
			return e.name == "rPh" // It holds a phonetic reading.
		},
		end: func(name string) {
			inText = false
			if name == "si" {
				w.stringEnds = append(w.stringEnds, uint32(len(w.strings)))
			}
		},
		text: func(text []byte) {
			if inText && len(w.strings) <= maxHeld {
				w.strings = append(w.strings, text...)
			}
		},
	}
}

func (w *workbook) sharedString(number string) (_ string, ok bool) {
	n, err := strconv.Atoi(number)
	if err != nil || n < 0 || n >= len(w.stringEnds) {
		return "", false
	} else if n == 0 {
		return string(w.strings[:w.stringEnds[0]]), true
	}
	return string(w.strings[w.stringEnds[n-1]:w.stringEnds[n]]), true
}

func (w *workbook) stylesVisitor() xmlVisitor {
	const mostFormats, mostStyles = 1 << 12, 1 << 20 // Spreadsheets allow far fewer.
	formats := map[int]numberFormat{}
	return xmlVisitor{start: func(e xmlTag) (skip bool) {
		id, _ := strconv.Atoi(e.attribute("numFmtId"))
		switch {
		case e.name == "numFmt" && len(formats) < mostFormats:
			formats[id] = parseNumberFormat(e.attribute("formatCode"))
		case e.name == "xf" && len(w.styles) < mostStyles:
			if _, ok := formats[id]; !ok && builtInFormat(id) != "" {
				formats[id] = parseNumberFormat(builtInFormat(id))
			}
			w.styles = append(w.styles, formats[id])
		}
		return e.name == "cellStyleXfs" || e.name == "dxfs" // Cells do not refer to these.
	}}
}

func (w *workbook) readSheet(text *prose, name string) error {
	part, err := w.openPart(name)
	if err != nil {
		return err
	}
	s := &worksheet{workbook: w, part: part, text: text}
	err = w.visit(name, xmlVisitor{start: s.start, end: s.end, text: s.add})
	text.endLine()
	if err := cmp.Or(err, s.err, text.err); err != nil {
		return err
	}
	clear(w.threads)
	return w.readRelated(text, part, "threadedComment", "comments")
}

// A worksheet writes a line for each row of a sheet.
type worksheet struct {
	*workbook
	part *officePart
	text *prose
	err  error // It is fatal.

	kind, style string // These are attributes of the current cell.
	value       []byte
	inValue     bool
}

func (s *worksheet) start(e xmlTag) (skip bool) {
	switch e.name {
	case "c":
		s.endCell() // The cell before may lack its end tag.
		s.kind, s.style = e.attribute("t"), e.attribute("s")
	case "v", "t":
		s.inValue = true
	case "rPh", "extLst":
		return true
	default:
		if read := s.embeddedAt(s.part, e); read != nil && s.err == nil {
			s.err = read(s.text)
		}
	}
	return false
}

func (s *worksheet) add(text []byte) {
	if s.inValue && len(s.value) > longestToken {
		s.lose("%s: %v", s.part.name, errLongToken)
	} else if s.inValue {
		s.value = append(s.value, text...)
	}
}

func (s *worksheet) end(name string) {
	s.inValue = false
	switch name {
	case "c":
		s.endCell()
	case "row":
		s.text.endLine()
	}
}

func (s *worksheet) endCell() {
	if len(s.value) > 0 && s.err == nil {
		shown := s.show(strings.TrimSpace(string(s.value)))
		// A short cell can stand for a long string, which is expansion too.
		if !s.spend(int64(max(len(shown)-len(s.value), 0))) {
			s.err = errExpands
		}
		s.text.cell(oneLine(shown))
	}
	s.value = s.value[:0]
}

// show returns what the current cell shows, given what it stores. For a formula that is its last result.
func (s *worksheet) show(stored string) string {
	var format numberFormat
	if style, _ := strconv.Atoi(cmp.Or(s.style, "0")); style >= 0 && style < len(s.styles) {
		format = s.styles[style]
	}
	switch s.kind {
	case "s":
		text, ok := s.sharedString(stored)
		if !ok {
			s.lose("%s: the text of some cells is missing from the shared strings", s.part.name)
		}
		return format.showText(unescapeCell(text))
	case "str", "inlineStr":
		return format.showText(unescapeCell(stored))
	case "b":
		isTrue, _ := strconv.ParseBool(stored)
		return strings.ToUpper(strconv.FormatBool(isTrue))
	case "d":
		if len(format) == 0 || format[0].find("ymdhs[") < 0 {
			return stored
		}
		stored = daysOf(stored, s.from1904)
	}
	return format.show(stored, s.from1904)
}

// unescapeCell decodes the escapes such as _x000D_, with which a workbook writes what XML does not allow.
func unescapeCell(text string) string {
	const size = len("_x000D_")
	var decoded strings.Builder
	for {
		at := strings.Index(text, "_x")
		if at < 0 || at+size > len(text) {
			return decoded.String() + text
		}
		decoded.WriteString(text[:at])
		var units []uint16
		for text = text[at:]; len(text) >= size && strings.HasPrefix(text, "_x") && text[size-1] == '_'; text = text[size:] {
			unit, err := strconv.ParseUint(text[2:size-1], 16, 16)
			if err != nil {
				break
			}
			units = append(units, max(uint16(unit), ' ')) // A control character is not shown.
		}
		if units == nil {
			units = []uint16{'_'}
			text = text[1:]
		}
		decoded.WriteString(string(utf16.Decode(units)))
	}
}
