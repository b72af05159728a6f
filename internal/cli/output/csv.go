package output

import (
	"io"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

type csvRows struct {
	buffer

	names, row []string
	headerOnly bool
}

// NewCSV returns a Printer that writes rows for a spreadsheet. All results must be of one kind.
// sample prints one result of that kind, from which only the header is taken, so that
// there is a header even if there are no results.
func NewCSV(out io.Writer, options Options, sample func(Printer) error) (Printer, error) {
	w := &csvRows{buffer: buffer{Options: options, out: out}, headerOnly: true}
	if err := sample(&records{recordWriter: w, hasFixedColumns: true, options: &Options{Patterns: []string{""}}}); err != nil {
		return nil, err
	}
	w.headerOnly = false
	return &records{recordWriter: w, hasFixedColumns: true, options: &w.Options}, nil
}

func (c *csvRows) begin(kind string) {
	c.names, c.row = c.names[:0], c.row[:0]
	c.text("type", kind)
}

func (c *csvRows) text(name, value string) {
	value = strings.ToValidUTF8(value, "\ufffd")
	if c.Terminal {
		value = Printable(value)
	}
	c.names = append(c.names, name)
	c.row = append(c.row, defuse(value))
}

// defuse puts an apostrophe before a cell that a spreadsheet could take for a formula (CSV injection).
// Some spreadsheets also split cells at semicolons or tabs, so a formula after one of those is defused too.
func defuse(cell string) string {
	visible := strings.TrimLeftFunc(cell, unicode.IsSpace)
	if strings.IndexAny(visible, "=+-@＝＋－＠") == 0 || strings.IndexAny(cell, "\t\r\n") == 0 {
		cell = "'" + cell
	}
	if !strings.ContainsAny(cell, ";\t\r\n") {
		return cell
	}
	return innerFormula().ReplaceAllString(cell, "$1'$2")
}

// innerFormula matches a formula inside a cell, but not ordinary prose such as a dash after a semicolon.
var innerFormula = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`([;\t\r\n]"?)(=|[-+@]+[\w.+*/]*[(|!])`)
})

// number adds a numeric cell, which needs no defusing even if it has a minus sign.
func (c *csvRows) number(name string, digits []byte) {
	c.names = append(c.names, name)
	c.row = append(c.row, string(digits))
}

func (c *csvRows) spans(name string, spans [][2]int64) { c.text(name, string(appendSpans(nil, spans))) }

func (c *csvRows) absent(name string) { c.text(name, "") }

// end writes the row. It does not use encoding/csv, which cannot be told to quote a cell that has a semicolon.
func (c *csvRows) end() error {
	cells := c.row
	if c.headerOnly {
		cells = c.names
	}
	for i, cell := range cells {
		if i > 0 {
			c.bytes = append(c.bytes, ',')
		}
		if first, _ := utf8.DecodeRuneInString(cell); strings.ContainsAny(cell, ",;\t\"\r\n") || unicode.IsSpace(first) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		c.bytes = append(c.bytes, cell...)
	}
	if c.headerOnly { // The header stays in the buffer, so that a refused query prints nothing.
		c.bytes = append(c.bytes, '\n')
		return nil
	}
	return c.endLine()
}
