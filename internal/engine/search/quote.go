package search

import (
	"bytes"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/text/position"
)

const (
	// LongestLine is the most bytes around a match that are quoted whole.
	LongestLine = 1024
	// CutReach is how much of a longer line is quoted on each side of the match.
	CutReach = 256
)

// quote sets the text of the match and of the line around it.
func (d *Describer) quote(m *api.Match, match position.Span, scanned *segment.TextReader) error {
	wanted := d.document.Span.Clamp(match.From-LongestLine-1, match.To+LongestLine+1)
	// What was scanned nearly always holds the whole line, which saves a read.
	base, held := scanned.Held(d.document.Segment)
	if part := wanted.Clamp(base, base+int64(len(held))); part.Size() > 0 && part.From <= match.From && match.To <= part.To {
		q := newQuotation(held[part.From-base:part.To-base], part.From, match)
		if (q.first > 0 || part.From == wanted.From) && (q.last < len(q.text) || part.To == wanted.To) {
			q.set(m, part.From == d.document.Span.From)
			return nil
		}
	}
	text, err := d.text.Read(wanted.From, wanted.To)
	if err == nil {
		newQuotation(text, wanted.From, match).set(m, wanted.From == d.document.Span.From)
	}
	return err
}

// A quotation is some text around a match. The match is text[from:to], and its lines are
// text[first:last], as far as text holds them.
type quotation struct {
	text                  []byte
	first, from, to, last int
}

func newQuotation(text []byte, base int64, match position.Span) quotation {
	q := quotation{text: text, from: int(match.From - base), to: int(match.To - base)}
	q.first, q.last = position.LineStart(text, q.from), q.to
	if q.from == q.to || text[q.to-1] != '\n' && text[q.to-1] != '\r' {
		q.last = position.LineEnd(text, q.to)
	}
	return q
}

// set copies the quotation into m. If it opens the document, a byte order mark is left out.
func (q quotation) set(m *api.Match, opensDocument bool) {
	if opensDocument && q.first == 0 && bytes.HasPrefix(q.text[:q.from], []byte(charset.BOM)) {
		q.first = len(charset.BOM)
	}
	if before, after := q.from-q.first, q.last-q.to; before+after > LongestLine {
		m.CutBefore, m.CutAfter = before > CutReach, after > CutReach
	}
	if m.CutBefore {
		q.first = position.StepBack(q.text, q.from-CutReach)
	}
	if m.CutAfter {
		q.last = position.StepBack(q.text, q.to+CutReach)
	}
	line := string(q.text[q.first:q.last])
	m.Before, m.Text, m.After = line[:q.from-q.first], line[q.from-q.first:q.to-q.first], line[q.to-q.first:]
}
