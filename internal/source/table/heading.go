package table

import (
	"slices"
	"strings"
)

// A Heading is the row that names the columns of a table.
type Heading struct {
	Table *Table // It has the separator that the heading has.
	Cells []string
	Above int // This many rows that are not blank come before it.
}

// Heading returns the heading that has some of the names. If none has, it returns the likeliest and reports false.
func (t *Table) Heading(names []string) (h Heading, found bool) {
	isNamed := func(cell string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return Heads(cell, name) })
	}
	for _, each := range t.readings() {
		widest := 0
		for i, r := range each.head {
			// A row that is no fuller than one above it holds data, whatever its cells say.
			filled := len(slices.DeleteFunc(slices.Clone(r.cells), isBlank))
			if filled > widest && len(r.cells) > len(h.Cells) && slices.ContainsFunc(r.cells, isNamed) {
				h = Heading{each, r.cells, each.declared + i}
			}
			widest = max(widest, filled)
			if i == maxTitles {
				break
			}
		}
	}
	switch {
	case len(h.Cells) == 1: // The separators in a single column are punctuation.
		h.Table = &Table{Columns: 1}
	case h.Table == nil && len(t.head) > 0:
		return Heading{t, t.head[t.countTitles()].cells, 0}, false
	}
	return h, h.Table != nil
}

// Unpad returns a cell of some column without the space that follows each separator, if the heading has one there.
func (h Heading) Unpad(column int, cell string) string {
	if column > 0 && strings.HasPrefix(h.Cells[column], " ") {
		return strings.TrimPrefix(cell, " ")
	}
	return cell
}
