package extract

import (
	"slices"
	"strings"
	"unicode"

	"github.com/concord-search/concord/internal/source/charset"
)

// A docOutline is what antiword's DocBook adds to its plain text. Headings and rows are taken off as they are met.
type docOutline struct {
	headings []string
	rows     [][]string
	isWhole  bool
}

// readDocBook reads as much of an outline as there is.
func readDocBook(docBook string) *docOutline {
	o := new(docOutline)
	inBody := false // The title of the document comes before the first chapter.
	var gathered []byte
	source := markup{open: charset.Reopen(strings.NewReader(docBook)), encoding: charset.UTF8, lose: func(string) {}}
	_, err := source.visit(xmlVisitor{
		start: func(e xmlTag) (skip bool) {
			switch e.name {
			case "footnote":
				return true
			case "row":
				o.rows = append(o.rows, nil)
			case "chapter":
				inBody = true
			case "title", "entry":
				gathered = gathered[:0]
			}
			return false
		},
		text: func(text []byte) { gathered = append(gathered, text...) },
		end: func(name string) {
			switch {
			case name == "entry" && len(o.rows) > 0:
				o.rows[len(o.rows)-1] = append(o.rows[len(o.rows)-1], string(gathered))
			case name == "title" && inBody && !isBlank(string(gathered)):
				o.headings = append(o.headings, string(gathered))
			}
		},
	})
	o.isWhole = err == nil
	o.rows = slices.DeleteFunc(o.rows, func(row []string) bool { return inkOf(row...) == 0 })
	return o
}

// takeHeading reports whether a line is one of the next headings, perhaps after a number.
func (o *docOutline) takeHeading(line string) (heading string, ok bool) {
	const lookAhead, longestNumber = 3, 12 // A heading that has a line break in it is never met.
	line = strings.TrimSpace(line)
	for i, heading := range o.headings[:min(len(o.headings), lookAhead)] {
		number, ok := strings.CutSuffix(line, strings.TrimSpace(heading))
		if ok && len(number) <= longestNumber && len(strings.Fields(number)) <= 1 {
			o.headings = o.headings[i+1:]
			return title(line), true
		}
	}
	return "", false
}

// takeRow returns the cells of the row that antiword has drawn in the first of some lines, and how many lines the
// row takes. It returns 0 if they begin with no row.
func (o *docOutline) takeRow(lines []string) (cells []string, used int) {
	isDrawn := func(line string) bool { return len(line) > 1 && line[0] == '|' && line[len(line)-1] == '|' }
	switch {
	case !isDrawn(lines[0]):
		return nil, 0
	case inkOf(lines[0]) == 0:
		return nil, 1
	case len(o.rows) == 0 && o.isWhole: // The author has typed these bars.
		return nil, 0
	case len(o.rows) > 0:
		const mostLines = 1000 // It bounds the work on a table that the outline does not match.
		want := inkOf(o.rows[0]...)
		for ink := uint64(0); used < min(len(lines), mostLines) && isDrawn(lines[used]) && ink < want; {
			ink += inkOf(lines[used])
			used++
			if ink == want {
				cells = o.rows[0]
				o.rows = o.rows[1:]
				return cells, used
			}
		}
	}
	return strings.Split(lines[0], "|"), 1
}

// inkOf adds up the characters of some texts, but for spaces and bars. The sum is the same however a row is wrapped and ruled.
func inkOf(texts ...string) (sum uint64) {
	for _, text := range texts {
		for _, r := range strings.ReplaceAll(text, pictureSign, "") {
			if r != '|' && !unicode.IsSpace(r) {
				sum += uint64(r)
			}
		}
	}
	return sum
}
