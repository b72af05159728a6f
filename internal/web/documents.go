package web

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/position"
)

const usualText, longestText = 16 << 10, 1 << 20

type documentRecord struct {
	Path     string `json:"path"`
	Size     int64  `json:"size"`
	Format   string `json:"format,omitempty"`
	Encoding string `json:"encoding,omitempty"`
	Title    string `json:"title,omitempty"`
	Author   string `json:"author,omitempty"`
}

func (c *call) describe(d *index.Document) documentRecord {
	return documentRecord{c.show(d), d.Size, d.Format, d.Encoding, d.Title, d.Author}
}

func (c *call) encode(answer any) error { return json.NewEncoder(&c.body).Encode(answer) }

func documents(c *call) error {
	limit, offset := c.number("limit", 1000, 10_000), c.number("offset", 0, math.MaxInt32)
	if err := c.done(); err != nil {
		return err
	}
	records := []documentRecord{}
	for d, err := range c.index.Documents() {
		if err != nil {
			return err
		} else if int64(len(records)) == limit {
			break
		}
		offset--
		if offset < 0 {
			records = append(records, c.describe(d))
		}
	}
	return c.encode(map[string]any{"documents": records, "count": c.index.Info().Documents})
}

type textAnswer struct {
	documentRecord
	Start int64  `json:"start"`
	End   int64  `json:"end"`
	Text  string `json:"text"`
	Parts []part `json:"parts,omitempty"`
}

// A part is a stretch of text that is all within a match, or all outside.
type part struct {
	Start   int64  `json:"start"`
	Text    string `json:"text"`
	Pattern string `json:"pattern,omitempty"`
}

func text(c *call) error {
	d, q := c.document(), c.matching(c.list("q"))
	start := c.number("start", 0, 1<<56)
	end := c.number("end", start+usualText, 1<<56)
	switch err := c.done(); {
	case err != nil:
		return err
	case start > d.Size || start > end:
		return badRequest("start is past the end of the range, or of the document's %d bytes", d.Size)
	case min(end, d.Size)-start > longestText:
		return badRequest("a range is limited to 1 MiB")
	}
	content, start, err := readRange(d, start, min(end, d.Size))
	if err != nil {
		return err
	}
	answer := textAnswer{c.describe(d), start, start + int64(len(content)), string(content), nil}
	q.Document, q.OffsetsOnly = d, true
	if len(q.Patterns) > 0 {
		answer.Parts, err = c.cutAtMatches(q, answer)
		if err != nil {
			return err
		}
	}
	return c.encode(answer)
}

// readRange moves both ends back out of any character or CRLF, so that ranges that
// meet still do.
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

func (c *call) cutAtMatches(q index.Query, t textAnswer) (parts []part, _ error) {
	at := t.Start
	cut := func(end int64, pattern string) {
		end = min(end, t.End)
		if end > at {
			parts, at = append(parts, part{at, t.Text[at-t.Start : end-t.Start], pattern}), end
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
