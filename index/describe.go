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
	usualReach  = 128  // either side of a match, enough for most lines
	longestLine = 1024 // that is given whole
	cutReach    = 256  // either side of a match in a longer line
)

// A describer turns hits into matches. It is quickest when they come in order.
type describer struct {
	text, lines, records store.Reader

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
			if err := d.quote(&m, h.Start, h.End, scanned); err != nil {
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
		if d.document, err = id.read(&d.records); err == nil {
			d.id, d.place = id, segment.Place{Offset: d.document.span.From}
		}
	}
	return err
}

func (d *describer) read(from, to int64, scanned *store.Reader) (text []byte, base int64, err error) {
	span := d.document.span.Clamp(from, to)
	if text = scanned.Cached(d.id.segment.Text, span.From, span.To); text == nil {
		text, err = d.text.Read(d.id.segment.Text, span.From, span.To)
	}
	return text, span.From, err
}

// locate sets the line and column.
func (d *describer) locate(m *Match, start int64, scanned *store.Reader) (err error) {
	if start < d.place.Offset || start-d.place.Offset > sieve.BlockSize {
		if d.place, err = d.id.segment.Checkpoint(&d.lines, d.document.span, start); err != nil {
			return err
		}
	}
	text, _, err := d.read(d.place.Offset, start+1, scanned)
	if err != nil {
		return err
	}
	counted := segment.StepBack(text, len(text)-1)
	d.place.Advance(text[:counted])
	m.Line, m.Column = d.place.Line+1, d.place.Column+1+int64(utf8.RuneCount(text[counted:len(text)-1]))
	if m.Line == 1 && m.Column > 1 {
		text, _, err = d.read(d.document.span.From, d.document.span.From+int64(len(source.BOM)), scanned)
		if string(text) == source.BOM {
			m.Column--
		}
	}
	return err
}

// quote sets the text of the match and of the line around it.
func (d *describer) quote(m *Match, start, end int64, scanned *store.Reader) error {
	for reach := int64(usualReach); ; reach = longestLine + 1 {
		text, base, err := d.read(start-reach, end+reach, scanned)
		if err != nil {
			return err
		}
		from, to := int(start-base), int(end-base)
		first, last := segment.LineStart(text, from), segment.LineEnd(text, to)
		if text[to-1] == '\n' || text[to-1] == '\r' {
			last = to
		}
		if reach == usualReach && max(from-first, last-to) == usualReach {
			continue
		}
		if base+int64(first) == d.document.span.From && bytes.HasPrefix(text[:from], []byte(source.BOM)) {
			first = len(source.BOM)
		}
		if from-first+last-to > longestLine {
			if m.CutBefore = from-first > cutReach; m.CutBefore {
				first = segment.StepBack(text, from-cutReach)
			}
			if m.CutAfter = last-to > cutReach; m.CutAfter {
				last = segment.StepBack(text, to+cutReach)
			}
		}
		line := string(text[first:last])
		m.Before, m.Text, m.After = line[:from-first], line[from-first:to-first], line[to-first:]
		return nil
	}
}
