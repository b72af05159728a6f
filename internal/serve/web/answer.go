package web

import (
	"bytes"
	"cmp"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
)

func (c *call) outputOptions(q index.Query) output.Options {
	return output.Options{Patterns: q.Patterns, Paths: c.paths, Distance: q.Kind == index.Approximate || q.Kind == index.Hamming}
}

// records writes prefix, and then what fill prints as a JSON array. The records are those of
// query --json, with a comma in place of each line end.
func (c *call) records(prefix string, q index.Query, fill func(output.Printer) error) error {
	c.body.WriteString(prefix + "[")
	start := c.body.Len()
	printer := output.NewJSON(&c.body, c.outputOptions(q))
	if err := cmp.Or(fill(printer), printer.Flush()); err != nil {
		return err
	}
	if lines := c.body.Bytes()[start:]; len(lines) > 0 {
		for at := 0; at < len(lines); at++ {
			at += bytes.IndexByte(lines[at:], '\n')
			lines[at] = ','
		}
		c.body.Truncate(c.body.Len() - 1)
	}
	return c.body.WriteByte(']')
}

// csv writes what fill prints as CSV, under the header of what sample prints.
func (c *call) csv(q index.Query, sample, fill func(output.Printer) error) error {
	c.contentType = "text/csv; charset=utf-8"
	printer, err := output.NewCSV(&c.body, c.outputOptions(q), sample)
	if err != nil {
		return err
	}
	return cmp.Or(fill(printer), printer.Flush())
}

func (c *call) end() error {
	_, err := c.body.WriteString("}\n")
	return err
}
