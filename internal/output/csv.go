package output

import (
	"encoding/csv"
	"io"
	"strings"
	"unicode"
)

type csvRows struct {
	Options
	out        *csv.Writer
	names, row []string
	headerOnly bool
}

// NewCSV returns the Printer of rows for a spreadsheet. All results must be of one kind.
// sample prints one of that kind, from which only the header is taken, so that
// there is a header even if there are no results.
func NewCSV(out io.Writer, options Options, sample func(Printer) error) (Printer, error) {
	w := &csvRows{Options: options, out: csv.NewWriter(out), headerOnly: true}
	if err := sample(&records{recordWriter: w, options: &Options{Patterns: []string{""}}}); err != nil {
		return nil, err
	}
	w.headerOnly = false
	return &records{recordWriter: w, options: &w.Options}, nil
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
	c.names, c.row = append(c.names, name), append(c.row, defuse(value))
}

// defuse puts an apostrophe before a cell that a spreadsheet could take for a formula.
func defuse(cell string) string {
	visible := strings.TrimLeftFunc(cell, unicode.IsSpace)
	if strings.IndexAny(visible, "=+-@＝＋－＠") == 0 || strings.IndexAny(cell, "\t\r\n") == 0 {
		return "'" + cell
	}
	return cell
}

// number needs no defusing, even with a minus sign.
func (c *csvRows) number(name string, digits []byte) {
	c.names, c.row = append(c.names, name), append(c.row, string(digits))
}

func (c *csvRows) spans(name string, spans [][2]int64) { c.text(name, string(appendSpans(nil, spans))) }

func (c *csvRows) absent(name string) { c.text(name, "") }

func (c *csvRows) end() error {
	if c.headerOnly {
		return c.out.Write(c.names)
	}
	return c.out.Write(c.row)
}

func (c *csvRows) Flush() error {
	c.out.Flush()
	return c.out.Error()
}
