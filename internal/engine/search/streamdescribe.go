package search

import (
	"bytes"
	"unicode/utf8"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/text/position"
)

// A streamDescriber gives the matches of a stream their lines, columns and text.
type streamDescriber struct {
	text  Stream
	place position.Place // Lines have been counted up to this place.

	hasMark bool // The text begins with a byte order mark.
}

// pass lets the stream forget the text before a watermark, once its lines are counted. It waits for
// most of a step, so that a short text with no match is never counted at all.
func (d *streamDescriber) pass(watermark int64) error {
	var err error
	if watermark-d.place.Offset > StreamStep*3/4 {
		_, err = d.countTo(watermark - 1)
	}
	d.text.Release(d.place.Offset)
	return err
}

// countTo counts the lines up to an offset. A Place cannot be inside a character or a CRLF, so countTo may stop
// a little short. It returns the number of characters that it has left uncounted.
func (d *streamDescriber) countTo(offset int64) (left int64, _ error) {
	for {
		to := min(offset, d.place.Offset+StreamStep)
		text, err := d.text.Read(d.place.Offset, to+1)
		if err != nil {
			return 0, err
		}
		if d.place.Offset == 0 {
			d.hasMark = bytes.HasPrefix(text, []byte(charset.BOM))
		}
		end := min(int(to-d.place.Offset), len(text))
		counted := end
		if end < len(text) {
			counted = position.StepBack(text, end)
		}
		d.place.Advance(text[:counted])
		if to == offset || end == len(text) {
			return int64(utf8.RuneCount(text[counted:end])), nil
		}
	}
}

func (d *streamDescriber) describe(m *api.Match) error {
	left, err := d.countTo(m.Start)
	if err != nil {
		return err
	}
	m.Line, m.Column = d.place.Line+1, d.place.Column+1+left
	if m.Line == 1 && m.Column > 1 && d.hasMark {
		m.Column--
	}
	// The line is quoted as soon as its end has arrived.
	match := position.Span{From: m.Start, To: m.End}
	from, to := max(m.Start-LongestLine-1, 0), m.End+LongestLine+1
	for least := int(m.End - from); ; {
		text, err := d.text.Peek(from, least)
		if err != nil {
			return err
		}
		text = text[:min(int64(len(text)), to-from)]
		q := newQuotation(text, from, match)
		if q.last < len(text) || len(text) < least || int64(len(text)) == to-from {
			q.set(m, from == 0)
			return nil
		}
		least = len(text) + 1
	}
}
