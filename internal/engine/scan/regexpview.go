package scan

import (
	"bytes"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
)

// load sets the view to a span, as an expression sees it. The text has no byte order mark, and in mode Loose it
// is folded, with each paragraph as a line.
func (s *regexpScan) load(span position.Span) (err error) {
	if span == s.viewed {
		return nil
	}
	options := Options{WholeWords: s.WholeWords}
	if s.Mode == fold.Loose {
		options.Mode = fold.Loose
	}
	s.view, err = s.worker.lookAround(span, fold.WordContext, utf8.UTFMax, options)
	if err != nil {
		return err
	}
	s.viewed = span
	v := s.view
	switch size := len(charset.BOM); {
	case s.Mode == fold.Loose && !s.Multiline:
		s.paragraphs = append(s.paragraphs[:0], v.text...) // This is a copy, since mapping back needs the folded text unchanged.
		v.text = s.paragraphs
		v.breakParagraphs(s.WholeLines)
	case s.Mode != fold.Loose && v.atStart && bytes.HasPrefix(v.text, []byte(charset.BOM)):
		v.text, v.original, v.base = v.text[size:], v.original[size:], v.base+int64(size)
		v.from, v.to = max(v.from-size, 0), max(v.to-size, 0)
	}
	return nil
}

// breakParagraphs puts a line feed in place of each space that stands for a blank line, or that
// begins or ends the document. If byLine is set, every line is taken for a paragraph.
func (v *view) breakParagraphs(byLine bool) {
	breakAt := func(at int) {
		if at >= 0 && at < len(v.text) && v.text[at] == ' ' {
			v.text[at] = '\n'
		}
	}
	if v.atStart {
		breakAt(0)
	}
	if v.atEnd {
		breakAt(len(v.text) - 1)
	}
	text := v.original
	for at := position.LineEnd(text, 0); at < len(text); at = position.LineEnd(text, at) {
		first := at
		for at < len(text) {
			size := blankSize(text[at:], fold.Loose)
			if size == 0 {
				break
			}
			at += size
		}
		if byLine || simd.CountLineEnds(text[first:at]) > 1 {
			breakAt(v.folded.Position(first+1) - 1)
		}
	}
}
