package search

import (
	"unicode/utf8"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

// A Describer turns hits into matches, with their document, line and column. It is for one
// goroutine, and quickest when the hits come in order. The zero value is ready.
type Describer struct {
	text      segment.TextReader
	lines     store.Reader
	directory segment.Directory

	match    api.Match
	document *Stored
	place    position.Place // Lines have been counted up to this place in document.

	quoted     position.Span // This line of document was quoted last.
	quotedText string
	slab       slab
}

// describe emits the matches of a group. It looks for their text first in scanned, the reader that found them,
// which probably still holds that text.
func (d *Describer) describe(g group, scanned *segment.TextReader, offsetsOnly bool, emit func(*api.Match) error) error {
	if err := d.enter(g.DocumentID); err != nil {
		return err
	}
	m := &d.match
	*m = api.Match{Document: d.document.Document}
	held, base := d.heldText(scanned)
	for _, h := range g.hits {
		m.Pattern = int(h.Pattern)
		m.Distance = int(h.Distance)
		m.CutBefore, m.CutAfter = false, false
		m.Start, m.End = h.Start-d.document.Span.From, h.End-d.document.Span.From
		if len(d.document.Record.Marks) > 0 {
			mark := segment.MarkAt(d.document.Record.Marks, m.Start)
			m.Page, m.Section = mark.Page, mark.Section
		}
		if !offsetsOnly {
			match := position.Span{From: h.Start, To: h.End}
			isDone, err := d.describeShortLine(m, match, held, base)
			if !isDone && err == nil {
				err = d.describeAny(m, match, scanned)
			}
			if err != nil {
				return err
			}
		}
		if err := emit(m); err != nil {
			return err
		}
	}
	return nil
}

// describeAny sets the place and the text of any match.
func (d *Describer) describeAny(m *api.Match, match position.Span, scanned *segment.TextReader) error {
	if err := d.locate(m, match.From, scanned); err != nil {
		return err
	}
	return d.quote(m, match, scanned)
}

// heldText returns the part of the document that a reader holds, and where that starts.
func (d *Describer) heldText(r *segment.TextReader) (text []byte, base int64) {
	from, held := r.Held(d.document.Segment)
	span := d.document.Span.Clamp(from, from+int64(len(held)))
	if span.Size() == 0 {
		return nil, 0
	}
	return held[span.From-from : span.To-from], span.From
}

func (d *Describer) isIn(id segment.DocumentID) bool {
	return d.document != nil && d.document.DocumentID == id
}

// enter makes id the current document.
func (d *Describer) enter(id segment.DocumentID) error {
	if d.isIn(id) {
		return nil
	}
	document, err := ReadStored(&d.directory, id)
	if err != nil {
		return err
	}
	d.document = document
	d.quoted = position.Span{}
	d.text.Segment = id.Segment
	d.place = position.Place{Offset: document.Span.From}
	return nil
}

// read returns a range of the document, from what was scanned if that holds it.
func (d *Describer) read(from, to int64, scanned *segment.TextReader) ([]byte, error) {
	span := d.document.Span.Clamp(from, to)
	if base, held := scanned.Held(d.document.Segment); base <= span.From && span.To <= base+int64(len(held)) {
		return held[span.From-base : span.To-base], nil
	}
	return d.text.Read(span.From, span.To)
}

// locate sets the line and column. It counts on from the last match if that is no further
// back than the checkpoint of this block, and otherwise from the checkpoint.
func (d *Describer) locate(m *api.Match, start int64, scanned *segment.TextReader) (err error) {
	document := d.document.Span
	if blockStart := start - start%sieve.BlockSize; start < d.place.Offset || d.place.Offset < blockStart-utf8.UTFMax {
		d.place, err = d.document.Segment.Checkpoint(&d.lines, document, start)
		if err != nil {
			return err
		}
	}
	text, err := d.read(d.place.Offset, start+1, scanned)
	if err != nil {
		return err
	}
	// A pattern of raw bytes can start inside a character or a CRLF, where a Place cannot be.
	counted := position.StepBack(text, len(text)-1)
	d.place.Advance(text[:counted])
	m.Line, m.Column = d.place.Line+1, d.place.Column+1+int64(utf8.RuneCount(text[counted:len(text)-1]))
	if m.Line == 1 && m.Column > 1 {
		text, err = d.read(document.From, document.From+int64(len(charset.BOM)), scanned)
		if string(text) == charset.BOM {
			m.Column--
		}
	}
	return err
}

// Place returns the empty match at an offset in a document's segment, with its line and column.
func (d *Describer) Place(id segment.DocumentID, offset int64) (api.Match, error) {
	if err := d.enter(id); err != nil {
		return api.Match{}, err
	}
	m := api.Match{Document: d.document.Document, Start: offset - d.document.Span.From, End: offset - d.document.Span.From}
	mark := segment.MarkAt(d.document.Record.Marks, m.Start)
	m.Page, m.Section = mark.Page, mark.Section
	if d.document.Span.Size() == 0 {
		m.Line, m.Column = 1, 1
		return m, nil
	}
	err := d.locate(&m, offset, &d.text)
	return m, err
}
