package index

import (
	"unicode/utf8"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/sieve"
	"github.com/concord-search/concord/store"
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
		text, err = d.read(d.document.span.From, d.document.span.From+int64(len(charset.BOM)), scanned)
		if string(text) == charset.BOM {
			m.Column--
		}
	}
	return err
}
