package web

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/position"
)

const defaultText, longestText = 16 << 10, 1 << 20

type textResponse struct {
	documentRecord
	Start int64  `json:"start"`
	End   int64  `json:"end"`
	Text  string `json:"text"`
	Parts []part `json:"parts,omitempty"`
	// These are where the text starts.
	Page    int    `json:"page,omitempty"`
	Section string `json:"section,omitempty"`
}

// A part is a stretch of text that is all within a match, or all outside.
type part struct {
	Start   int64  `json:"start"`
	Text    string `json:"text"`
	Pattern string `json:"pattern,omitempty"`
}

func text(c *call) error {
	d := c.document
	q := c.Query
	q.Globs = c.scope(q.Globs)
	start, end := c.Start, c.End
	if !c.Given("end") {
		end = start + defaultText
	}
	switch {
	case start > d.Size || start > end:
		return badRequest("start is past the end of the range, or of the document's %d bytes", d.Size)
	case min(end, d.Size)-start > longestText:
		return badRequest("a range is limited to 1 MiB")
	}
	end = min(end, d.Size)
	if c.ByLines {
		start, end = paragraphStart(d, start), paragraphStart(d, end)
	}
	content, start, err := readRange(d, start, end)
	if err != nil {
		return err
	}
	mark := segment.MarkAt(d.Marks(), start)
	answer := textResponse{c.describe(d), start, start + int64(len(content)), string(content), nil, mark.Page, mark.Section}
	q.Document = d
	q.OffsetsOnly = true
	if len(q.Patterns) > 0 {
		answer.Parts, err = c.cutAtMatches(q, answer)
		if err != nil {
			return err
		}
	}
	if c.ByLines {
		answer.Parts = cutAtLines(answer)
		answer.Text = ""
	}
	return c.encode(answer)
}

// paragraphStart moves an offset back to the start of its paragraph, or else of its line.
// It leaves the offset alone if neither is within 4 KiB.
func paragraphStart(d *index.Document, offset int64) int64 {
	const reach = 4 << 10
	base := max(offset-reach, 0)
	before := make([]byte, offset-base)
	if n, _ := d.ReadAt(before, base); n < len(before) || offset == d.Size { // readRange will report any failure to read.
		return offset
	}
	start := -1
	for _, ending := range []string{"\n\n", "\n\r\n"} {
		if at := bytes.LastIndex(before, []byte(ending)); at >= 0 {
			start = max(start, at+len(ending))
		}
	}
	if start < 0 {
		start = cmp.Or(bytes.LastIndexByte(before, '\n')+1, len(before))
	}
	return base + int64(start)
}

// cutAtLines cuts the parts of a text further, so that each line begins a new part.
func cutAtLines(t textResponse) (parts []part) {
	if t.Parts == nil {
		t.Parts = []part{{Start: t.Start, Text: t.Text}}
	}
	for _, p := range t.Parts {
		for line := range strings.Lines(p.Text) {
			parts = append(parts, part{p.Start, line, p.Pattern})
			p.Start += int64(len(line))
		}
	}
	return parts
}

// readRange reads a range of a document. It moves an end that splits a character or a CRLF backwards,
// so that adjacent ranges stay adjacent.
func readRange(d *index.Document, start, end int64) (content []byte, from int64, err error) {
	base := max(start-utf8.UTFMax, 0)
	content = make([]byte, end+1-base)
	n, err := d.ReadAt(content, base)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, 0, err
	}
	snap := func(offset int64) int {
		if at := int(offset - base); at < n {
			return position.StepBack(content, at)
		}
		return n
	}
	return content[snap(start):snap(end)], base + int64(snap(start)), nil
}

func (c *call) cutAtMatches(q index.Query, t textResponse) (parts []part, _ error) {
	at := t.Start
	cut := func(end int64, pattern string) {
		end = min(end, t.End)
		if end > at {
			parts = append(parts, part{at, t.Text[at-t.Start : end-t.Start], pattern})
			at = end
		}
	}
	for m, err := range c.index.Search(c.ctx, q) {
		if err != nil {
			return nil, err
		} else if m.Start >= t.End {
			break
		}
		cut(m.Start, "")
		cut(m.End, q.Patterns[m.Pattern])
	}
	cut(t.End, "")
	return parts, nil
}
