package index

import (
	"bytes"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/sieve"
	"github.com/concord-search/concord/internal/source"
	"github.com/concord-search/concord/store"
)

const (
	longestLine = 1024 // that is given whole
	cutReach    = 256  // either side of a match in a longer line
)

// A describer turns hits into matches. It is quickest when they come in order.
type describer struct {
	text, lines store.Reader
	directory   segment.Directory

	id       documentID
	document *Document
	place    segment.Place // how far lines have been counted in document
}

// describe looks for text first in scanned, which has probably just read it.
func (d *describer) describe(r run, scanned *store.Reader, offsetsOnly bool, emit func(Match) error) error {
	if err := d.enter(r.documentID); err != nil {
		return err
	}
	for _, h := range r.hits {
		m := Match{
			Pattern: int(h.Pattern), Document: d.document, Distance: int(h.Distance),
			Start: h.Start - d.document.span.From, End: h.End - d.document.span.From,
		}
		mark := d.document.markAt(m.Start)
		m.Page, m.Section = mark.Page, mark.Section
		if !offsetsOnly {
			if err := d.locate(&m, h.Start, scanned); err != nil {
				return err
			}
			if err := d.quote(&m, segment.Span{From: h.Start, To: h.End}, scanned); err != nil {
				return err
			}
		}
		if err := emit(m); err != nil {
			return err
		}
	}
	return nil
}

func (d *describer) enter(id documentID) (err error) {
	if id != d.id {
		if d.document, err = id.read(&d.directory); err == nil {
			d.id, d.place = id, segment.Place{Offset: d.document.span.From}
		}
	}
	return err
}

// read returns a range of the document, from what was scanned if that holds it.
func (d *describer) read(from, to int64, scanned *store.Reader) ([]byte, error) {
	span := d.document.span.Clamp(from, to)
	if base, held := scanned.Held(d.id.segment.Text); base <= span.From && span.To <= base+int64(len(held)) {
		return held[span.From-base : span.To-base], nil
	}
	return d.text.Read(d.id.segment.Text, span.From, span.To)
}

// locate sets the line and column.
func (d *describer) locate(m *Match, start int64, scanned *store.Reader) (err error) {
	if start < d.place.Offset || d.place.Offset < start-start%sieve.BlockSize-utf8.UTFMax {
		if d.place, err = d.id.segment.Checkpoint(&d.lines, d.document.span, start); err != nil {
			return err
		}
	}
	text, err := d.read(d.place.Offset, start+1, scanned)
	if err != nil {
		return err
	}
	counted := segment.StepBack(text, len(text)-1)
	d.place.Advance(text[:counted])
	m.Line, m.Column = d.place.Line+1, d.place.Column+1+int64(utf8.RuneCount(text[counted:len(text)-1]))
	if m.Line == 1 && m.Column > 1 {
		text, err = d.read(d.document.span.From, d.document.span.From+int64(len(source.BOM)), scanned)
		if string(text) == source.BOM {
			m.Column--
		}
	}
	return err
}

// quote sets the text of the match and of the line around it.
func (d *describer) quote(m *Match, match segment.Span, scanned *store.Reader) error {
	wanted := d.document.span.Clamp(match.From-longestLine-1, match.To+longestLine+1)
	// What was scanned nearly always holds the whole line.
	base, held := scanned.Held(d.id.segment.Text)
	if part := wanted.Clamp(base, base+int64(len(held))); part.From <= match.From && match.To <= part.To {
		if q := newQuotation(held[part.From-base:part.To-base], part.From, match); (q.first > 0 || part.From == wanted.From) &&
			(q.last < len(q.text) || part.To == wanted.To) {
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
	if opensDocument && q.first == 0 && bytes.HasPrefix(q.text[:q.from], []byte(source.BOM)) {
		q.first = len(source.BOM)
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
