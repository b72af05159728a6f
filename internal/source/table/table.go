// Package table reads the lists and tables that spreadsheets save.
//
// It does not use encoding/csv, which either refuses a stray quotation mark or lets it swallow the
// rows that follow. Here a cell is quoted only if its quotes are in order, and is otherwise taken literally.
package table

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// separators lists the separators to try. Those least likely to be mere punctuation come first.
const separators = "\t;,|"

// headRows is how many rows are looked at to tell the shape of a table.
const headRows = 200

// maxTitles is how many rows of titles may come before a table.
const maxTitles = 5

// A Table is some text, with the separator that suits it best.
type Table struct {
	// Columns is the number of cells that most rows have, or 1 if the rows do not agree.
	Columns int

	text      string
	separator string // It is "" if there is one column.
	head      []row
	declared  int // It is 1 if the first line names the separator, as Excel allows, and otherwise 0.
}

type row struct {
	line  int
	cells []string
}

// New finds the shape of the table in text.
func New(text string) *Table {
	text = strings.TrimPrefix(text, "\ufeff")
	best, bestRows := newTable(text, ""), 0
	if rest, ok := strings.CutPrefix(text, "sep="); ok && strings.IndexAny(rest, "\r\n") == 1 {
		best = newTable(text, rest[:1])
		best.head = best.head[1:]
		best.declared = 1
		best.Columns, _ = best.usualWidth()
		return best
	}
	for _, separator := range separators {
		t := newTable(text, string(separator))
		columns, rows := t.usualWidth()
		titles := min(slices.IndexFunc(t.head, func(r row) bool { return len(r.cells) == columns }), maxTitles, 2*(rows-1))
		if columns > 1 && 4*rows >= 3*(len(t.head)-titles) && rows > bestRows {
			best = t
			bestRows = rows
			t.Columns = columns
		}
	}
	return best
}

func newTable(text, separator string) *Table {
	t := &Table{Columns: 1, text: text, separator: separator}
	for r := range t.rows() {
		t.head = append(t.head, row{r.line, slices.Clone(r.cells)})
		if len(t.head) == headRows {
			break
		}
	}
	return t
}

// usualWidth returns the commonest number of cells in a row, if that is more than one, and how many rows have it.
func (t *Table) usualWidth() (columns, rows int) {
	columns = 1
	counts := map[int]int{}
	for _, r := range t.head {
		width := len(r.cells)
		counts[width]++
		if width > 1 && counts[width] > rows {
			columns, rows = width, counts[width]
		}
	}
	return columns, rows
}

// IsProse reports whether the separators are more likely punctuation: there is only one row, or a
// space follows some separator.
func (t *Table) IsProse() bool {
	return t.separator != "\t" && (len(t.head) < 2 || slices.ContainsFunc(t.head, func(r row) bool {
		return slices.ContainsFunc(r.cells[1:], func(cell string) bool { return strings.HasPrefix(cell, " ") })
	}))
}

// A Column is one column of a Table, from some line on.
type Column struct {
	table  *Table
	number int
	padded bool // A space follows each separator, judging by the header.
	// FirstLine is the line on which the column's cells begin, below any titles and its header.
	FirstLine int
	// Titles is how many rows were passed over as titles, where that was a guess.
	Titles int
}

// Only returns the one column that has anything in it, if there is just one.
func (t *Table) Only() (Column, bool) {
	c := Column{table: t, number: -1, FirstLine: 1 + t.declared}
	for r := range t.rows() {
		for i, cell := range r.cells {
			if isBlank(cell) || r.line < c.FirstLine {
				continue
			} else if c.number >= 0 && c.number != i {
				return c, false
			}
			c.number = i
		}
	}
	return c, true
}

// Field returns the column that has the given header, ignoring case, or else the given number.
func (t *Table) Field(name string) (Column, error) {
	name = strings.TrimSpace(name)
	number, err := strconv.Atoi(name)
	if err == nil && number >= 1 && number <= t.Columns { // A cell that holds this number is not taken for a header.
		titles := t.countTitles()
		c := Column{table: t, number: number - 1, FirstLine: 1 + t.declared}
		if titles > 0 {
			c.FirstLine = t.head[titles].line
			c.Titles = titles
		}
		return c, nil
	}
	for _, each := range t.readings() {
		titles := each.countTitles() // A title may have the same text as a header.
		for _, r := range slices.Concat(each.head[titles:], each.head[:titles]) {
			if i := slices.IndexFunc(r.cells, func(cell string) bool { return Heads(cell, name) }); i >= 0 {
				return Column{table: each, number: i, padded: i > 0 && strings.HasPrefix(r.cells[i], " "), FirstLine: r.line + 1}, nil
			}
		}
	}
	if len(t.head) == 0 {
		return Column{}, fmt.Errorf("it has no field %q, nor any rows", name)
	}
	return Column{}, fmt.Errorf("it has no field %q; its first row is %s", name, t.Header())
}

// readings returns the table as it is, and then as each separator would cut it, since rows of uneven length may have
// hidden the right one.
func (t *Table) readings() []*Table {
	all := []*Table{t}
	for _, separator := range separators {
		all = append(all, newTable(t.text, string(separator)))
	}
	return all
}

// Heads reports whether a cell is the header of the column with some name.
func Heads(cell, name string) bool { return strings.EqualFold(strings.TrimSpace(cell), name) }

// Header lists the cells of the first row below any titles.
func (t *Table) Header() string {
	var quoted []string
	for _, cell := range t.head[t.countTitles()].cells {
		quoted = append(quoted, fmt.Sprintf("%.40q", cell))
	}
	return strings.Join(quoted[:min(len(quoted), 20)], ", ")
}

// countTitles returns how many rows have a single cell filled in, before the first that has more.
func (t *Table) countTitles() int {
	return max(slices.IndexFunc(t.head, func(r row) bool { return len(slices.DeleteFunc(slices.Clone(r.cells), isBlank)) > 1 }), 0)
}

// Cells yields each cell that is not blank, with the line on which its row starts.
func (c Column) Cells() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for r := range c.table.rows() {
			if r.line < c.FirstLine || c.number < 0 || c.number >= len(r.cells) || isBlank(r.cells[c.number]) {
				continue
			}
			cell := r.cells[c.number]
			if c.padded {
				cell = strings.TrimPrefix(cell, " ")
			}
			if !yield(r.line, cell) {
				return
			}
		}
	}
}

func isBlank(cell string) bool { return strings.TrimSpace(cell) == "" }
