package records

import (
	"fmt"
	"strings"

	"github.com/concord-search/concord/internal/source/table"
)

// A rowCutter cuts a table into the rows below its heading. Blank rows are no records.
type rowCutter struct {
	*Splitter
	heading table.Heading
	columns [][]int // These are the columns of each field.
	toSkip  int     // This many more rows are titles, or the heading.
	cells   []string
}

func (c *rowCutter) cut(held []byte, isLast bool) (used int, err error) {
	text := string(held)
	if c.columns == nil {
		if strings.TrimSpace(text) == "" {
			return len(text), nil
		} else if err := c.findColumns(text); err != nil {
			return 0, err
		}
	}
	for used < len(text) && err == nil {
		cells, rest, isOpen := c.heading.Table.CutRow(text[used:], c.cells[:0])
		c.cells = cells
		// A quotation that is still open at the limit was never one.
		if isOpen && !isLast && (rest == "" || len(text)-used <= c.limit) {
			break
		}
		used = len(text) - len(rest)
		switch {
		case table.IsBlank(cells):
		case c.toSkip > 0:
			c.toSkip--
		default:
			err = c.end(c.take(cells))
		}
	}
	return used, err
}

func (c *rowCutter) findColumns(text string) error {
	var names []string
	for _, f := range c.textFields() {
		names = append(names, f.name)
	}
	heading, found := table.New(text).Heading(names)
	for _, cell := range heading.Cells {
		c.notePresent(strings.TrimSpace(cell))
	}
	if !found {
		return c.lackOfFields()
	}
	c.heading = heading
	c.toSkip = heading.Above + 1
	c.columns = make([][]int, len(c.fields))
	for i := range c.fields {
		for column, cell := range heading.Cells {
			if table.Heads(cell, c.fields[i].name) {
				c.columns[i] = append(c.columns[i], column)
				c.fields[i].found = true
			}
		}
	}
	return nil
}

// take fills the fields from a row. A row may be short, as spreadsheets write them. One that is too long has a
// separator without quotes, so its columns cannot be told.
func (c *rowCutter) take(cells []string) error {
	c.clearFields()
	if width := len(c.heading.Cells); len(cells) > width && !table.IsBlank(cells[width:]) {
		return fmt.Errorf("the row has %d cells, and the header has %d", len(cells), width)
	}
	for i, columns := range c.columns {
		f := &c.fields[i]
		for _, column := range columns {
			if column < len(cells) && cells[column] != "" {
				f.add()
				f.text = append(f.text, c.heading.Unpad(column, cells[column])...)
			}
		}
	}
	return nil
}
