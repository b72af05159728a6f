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
	atStart := s.view.base == s.worker.Bounds.From
	switch size := len(charset.BOM); {
	case s.Mode == fold.Loose && !s.Multiline:
		s.paragraphs = append(s.paragraphs[:0], v.text...) // This is a copy, since mapping back needs the folded text unchanged.
		v.text = s.paragraphs
		v.breakParagraphs(atStart)
	case s.Mode != fold.Loose && atStart && bytes.HasPrefix(v.text, []byte(charset.BOM)):
		v.text, v.original, v.base = v.text[size:], v.original[size:], v.base+int64(size)
		v.from, v.to = max(v.from-size, 0), max(v.to-size, 0)
	}
	return nil
}

// breakParagraphs puts a line feed in place of each space that stands for a blank line, or that
// begins or ends the document.
func (v *view) breakParagraphs(atStart bool) {
	breakAt := func(at int) {
		if at >= 0 && at < len(v.text) && v.text[at] == ' ' {
			v.text[at] = '\n'
		}
	}
	if atStart {
		breakAt(0)
	}
	if v.atEnd {
		breakAt(len(v.text) - 1)
	}
	text := v.original
	for at := position.LineEnd(text, 0); at < len(text); at = position.LineEnd(text, at) {
		first := at
		for at < len(text) {
			size := blankSize(text[at:])
			if size == 0 {
				break
			}
			at += size
		}
		if simd.CountLineEnds(text[first:at]) > 1 {
			breakAt(v.folded.Position(first+1) - 1)
		}
	}
}

// blankSize returns the size of the first character of text if it folds to a space or to nothing, or else 0.
func blankSize(text []byte) int {
	if text[0] > ' ' && text[0] < utf8.RuneSelf {
		return 0
	}
	var buffer [2 * fold.LongestFold]byte
	_, size := utf8.DecodeRune(text)
	if folded := fold.Loose.Append(buffer[:0], text[:size]); len(folded) > 0 && string(folded) != " " {
		return 0
	}
	return size
}
