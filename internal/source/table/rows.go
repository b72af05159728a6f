package table

import (
	"iter"
	"slices"
	"strings"
)

// rows yields the rows that are not blank. A row's cells are valid until the next row is yielded.
func (t *Table) rows() iter.Seq[row] {
	return func(yield func(row) bool) {
		var cells []string
		for line, rest := 1, t.text; rest != ""; {
			before := rest
			cells, rest, _ = t.CutRow(rest, cells[:0])
			if !IsBlank(cells) && !yield(row{line, cells}) {
				return
			}
			read := before[:len(before)-len(rest)]
			line += strings.Count(read, "\n") + strings.Count(read, "\r") - strings.Count(read, "\r\n")
		}
	}
}

// IsBlank reports whether some cells hold nothing but white space.
func IsBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !isBlank(cell) })
}

// CutRow takes a row off the start of text, and appends its cells to cells. The row is open if it could read
// differently were the text to go on.
func (t *Table) CutRow(text string, cells []string) (_ []string, rest string, isOpen bool) {
	rest = text
	for more := true; more; {
		cell, after, isUnclosed := t.cutCell(rest)
		cells = append(cells, cell)
		isOpen = isOpen || isUnclosed || after == ""
		rest, more = strings.CutPrefix(after, t.separator)
		more = more && t.separator != ""
	}
	return cells, strings.TrimPrefix(strings.TrimPrefix(rest, "\r"), "\n"), isOpen
}

// cutCell takes a cell off the start of text, and leaves the separator or line end after it. It also reports whether
// the cell opens a quotation that the text does not close.
func (t *Table) cutCell(text string) (cell, rest string, isUnclosed bool) {
	enders := "\r\n" + t.separator
	opening := 0
	if t.separator != "" && strings.HasPrefix(text, ` "`) {
		opening = 1 // Some programs put a space after the separator.
	}
	for at := opening + 1; strings.HasPrefix(text[opening:], `"`); at++ {
		quote := strings.IndexByte(text[at:], '"')
		if quote < 0 {
			isUnclosed = true
			break
		}
		at += quote + 1
		if at == len(text) || strings.IndexByte(enders, text[at]) >= 0 {
			return text[:opening] + strings.ReplaceAll(text[opening+1:at-1], `""`, `"`), text[at:], false
		} else if text[at] != '"' {
			break
		}
	}
	end := strings.IndexAny(text, enders)
	if end < 0 {
		end = len(text)
	}
	return text[:end], text[end:], isUnclosed
}
