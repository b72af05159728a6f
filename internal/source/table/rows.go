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
			cells = cells[:0]
			for more := true; more; {
				var cell string
				cell, rest = t.cutCell(rest)
				cells = append(cells, cell)
				rest, more = strings.CutPrefix(rest, t.separator)
				more = more && t.separator != ""
			}
			rest = strings.TrimPrefix(strings.TrimPrefix(rest, "\r"), "\n")
			if slices.ContainsFunc(cells, func(cell string) bool { return !isBlank(cell) }) && !yield(row{line, cells}) {
				return
			}
			read := before[:len(before)-len(rest)]
			line += strings.Count(read, "\n") + strings.Count(read, "\r") - strings.Count(read, "\r\n")
		}
	}
}

// cutCell takes a cell off the start of text, and leaves the separator or line end after it.
func (t *Table) cutCell(text string) (cell, rest string) {
	enders := "\r\n" + t.separator
	opening := 0
	if t.separator != "" && strings.HasPrefix(text, ` "`) {
		opening = 1 // Some programs put a space after the separator.
	}
	for at := opening + 1; strings.HasPrefix(text[opening:], `"`); at++ {
		quote := strings.IndexByte(text[at:], '"')
		if quote < 0 {
			break
		}
		at += quote + 1
		if at == len(text) || strings.IndexByte(enders, text[at]) >= 0 {
			return text[:opening] + strings.ReplaceAll(text[opening+1:at-1], `""`, `"`), text[at:]
		} else if text[at] != '"' {
			break
		}
	}
	end := strings.IndexAny(text, enders)
	if end < 0 {
		end = len(text)
	}
	return text[:end], text[end:]
}
