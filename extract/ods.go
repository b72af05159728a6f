package extract

import (
	"cmp"
	"strconv"
)

// repeatBudget is how much text the repeated cells and rows of one document may add. A repetition that does not fit
// is written once, since a few bytes can fill a whole sheet.
const repeatBudget = 4 << 20

// An openSheets reads the sheets of an ODS, with a line for each row. It leaves shapes and comments to its
// openDocument, which puts them after their row.
type openSheets struct {
	*openDocument
	sheets int
	budget int
	inner  int // This many elements are open that the openDocument reads.

	row        []string // It has the cells so far, if the row is repeated.
	rowSize    int
	rowRepeats int

	cell        []byte
	cellRepeats int
	stored      string // It is the cell's value, which counts if the cell does not say how that is shown.
	inCell      bool
	inParagraph int
}

func (s *openSheets) start(e xmlTag) (skip bool) {
	if s.inner > 0 || e.name == "annotation" || e.name == "shapes" || s.inCell && s.inParagraph == 0 && !isParagraph(e.name) && !isCell(e.name) {
		return s.startInner(e)
	}
	switch {
	case e.name == "table":
		s.sheets++
		s.endParagraph()
		s.beginSection(sheetSection(s.sheets, e.attribute("name")))
	case e.name == "table-row":
		s.rowRepeats = repeats(e.attribute("number-rows-repeated"))
	case isCell(e.name):
		s.endCell() // The cell before may lack its end tag.
		s.inCell = true
		s.cellRepeats = repeats(e.attribute("number-columns-repeated"))
		s.stored = cmp.Or(e.attribute("string-value"), e.attribute("date-value"), e.attribute("value"))
	case isParagraph(e.name):
		s.inParagraph++
		s.stored = ""
		s.text([]byte(" "))
	case e.name == "s" || e.name == "tab" || e.name == "line-break":
		s.text([]byte(" "))
	}
	return isUnshown(e.name)
}

func isCell(name string) bool { return name == "table-cell" || name == "covered-table-cell" }

// repeats returns how many more times a cell or a row stands in the sheet.
func repeats(attribute string) int {
	if attribute == "" {
		return 0
	}
	n, _ := strconv.Atoi(attribute)
	return min(max(n, 1)-1, repeatBudget)
}

func (s *openSheets) startInner(e xmlTag) (skip bool) {
	if s.openDocument.start(e) {
		return true
	}
	if s.inner == 0 {
		s.beginAside()
	}
	s.inner++
	return false
}

func (s *openSheets) text(text []byte) {
	switch {
	case s.inner > 0 || !s.inCell:
		s.openDocument.text(text)
	case len(s.cell) > longestToken:
		s.archive.lose("%s: %v", s.part, errLongToken)
	default:
		s.cell = append(s.cell, text...)
	}
}

func (s *openSheets) end(name string) {
	switch {
	case s.inner > 0:
		s.openDocument.end(name)
		if s.inner--; s.inner == 0 {
			s.endAside()
		}
	case isParagraph(name):
		s.inParagraph--
	case isCell(name):
		s.endCell()
	case name == "table-row":
		s.endRow()
	}
}

func (s *openSheets) endCell() {
	shown := cmp.Or(oneLine(string(s.cell)), oneLine(s.stored))
	s.cell = s.cell[:0]
	s.stored = ""
	s.inCell = false
	if shown == "" {
		return
	}
	for range 1 + s.afford(s.cellRepeats, len(shown)+1) {
		s.body.cell(shown)
		s.rowSize += len(shown) + 1
		if s.rowRepeats > 0 && s.rowSize <= s.budget {
			s.row = append(s.row, shown)
		}
	}
}

func (s *openSheets) endRow() {
	for range s.afford(s.rowRepeats, s.rowSize) {
		s.body.endLine()
		for _, shown := range s.row {
			s.body.cell(shown)
		}
	}
	s.row = s.row[:0]
	s.rowSize = 0
	s.endParagraph()
}

// afford returns count if that many copies of some size fit in the budget, and takes them from it. Otherwise it returns 0.
func (s *openSheets) afford(count, size int) int {
	if size == 0 || count > s.budget/size || !s.archive.spend(int64(count*size)) {
		return 0
	}
	s.budget -= count * size
	return count
}
