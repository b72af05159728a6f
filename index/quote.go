package index

import (
	"bytes"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/store"
)

const (
	longestLine = 1024 // that is given whole
	cutReach    = 256  // either side of a match in a longer line
)

// quote sets the text of the match and of the line around it.
func (d *describer) quote(m *Match, match segment.Span, scanned *store.Reader) error {
	wanted := d.document.span.Clamp(match.From-longestLine-1, match.To+longestLine+1)
	// What was scanned nearly always holds the whole line.
	base, held := scanned.Held(d.id.segment.Text)
	if part := wanted.Clamp(base, base+int64(len(held))); part.From <= match.From && match.To <= part.To {
		q := newQuotation(held[part.From-base:part.To-base], part.From, match)
		if (q.first > 0 || part.From == wanted.From) && (q.last < len(q.text) || part.To == wanted.To) {
			q.set(m, part.From == d.document.span.From)
			return nil
		}
	}
	text, err := d.text.Read(d.id.segment.Text, wanted.From, wanted.To)
	if err == nil {
		newQuotation(text, wanted.From, match).set(m, wanted.From == d.document.span.From)
	}
	return err
}

// A quotation is the text around a match. Its lines run from first to last, if they fit.
type quotation struct {
	text                  []byte
	first, from, to, last int
}

func newQuotation(text []byte, base int64, match segment.Span) quotation {
	q := quotation{text: text, from: int(match.From - base), to: int(match.To - base)}
	if q.first, q.last = segment.LineStart(text, q.from), q.to; text[q.to-1] != '\n' && text[q.to-1] != '\r' {
		q.last = segment.LineEnd(text, q.to)
	}
	return q
}

func (q quotation) set(m *Match, opensDocument bool) {
	if opensDocument && q.first == 0 && bytes.HasPrefix(q.text[:q.from], []byte(charset.BOM)) {
		q.first = len(charset.BOM)
	}
	if q.from-q.first+q.last-q.to > longestLine {
		if m.CutBefore = q.from-q.first > cutReach; m.CutBefore {
			q.first = segment.StepBack(q.text, q.from-cutReach)
		}
		if m.CutAfter = q.last-q.to > cutReach; m.CutAfter {
			q.last = segment.StepBack(q.text, q.to+cutReach)
		}
	}
	line := string(q.text[q.first:q.last])
	m.Before, m.Text, m.After = line[:q.from-q.first], line[q.from-q.first:q.to-q.first], line[q.to-q.first:]
}
