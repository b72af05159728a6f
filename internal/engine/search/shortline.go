package search

import (
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/position"
)

// describeShortLine does what locate and quote do, for the usual match: one inside a short line, of which text holds
// all. It finds the line once for both. It reports false if the match is not of that kind. The text is some of the
// document, and starts at base.
func (d *Describer) describeShortLine(m *api.Match, match position.Span, text []byte, base int64) (ok bool, err error) {
	from, to := int(match.From-base), int(match.To-base)
	if from < simd.Lanes || from > len(text)-simd.Lanes || to > len(text) || !utf8.RuneStart(text[from]) {
		return false, nil
	}
	endsBefore, endsAfter, highBefore := simd.LineMasks((*[2 * simd.Lanes]byte)(text[from-simd.Lanes:]))
	first, last := from-bits.LeadingZeros64(endsBefore), from+bits.TrailingZeros64(endsAfter)
	if endsBefore == 0 {
		nearest := max(first-LongestLine, 0)
		first = nearest + position.LineStart(text[nearest:], first-nearest)
	}
	if endsAfter == 0 {
		last = position.LineEnd(text[:min(to+LongestLine+1, len(text))], last)
	}
	if first == 0 || last == len(text) || last < to || last == from || last-first-(to-from) > LongestLine {
		return false, nil
	}
	if blockStart := match.From - match.From%sieve.BlockSize; match.From < d.place.Offset || d.place.Offset < max(blockStart-nearEnough, base) {
		d.place, err = d.document.Segment.Checkpoint(&d.lines, d.document.Span, match.From)
	}
	if err != nil || d.place.Offset < base {
		return false, err
	}
	column := from - first
	if endsBefore == 0 || bits.LeadingZeros64(highBefore) < column {
		column = simd.CountRunes(text[first:from])
	}
	d.place.Line += int64(simd.CountLineEnds(text[d.place.Offset-base : from]))
	d.place.Offset = match.From
	d.place.Column = int64(column)
	m.Line, m.Column = d.place.Line+1, d.place.Column+1

	if line := (position.Span{From: base + int64(first), To: base + int64(last)}); line != d.quoted {
		d.quoted = line
		d.quotedText = d.slab.add(text[first:last])
	}
	m.Before, m.Text, m.After = d.quotedText[:from-first], d.quotedText[from-first:to-first], d.quotedText[to-first:]
	return true, nil
}

// nearEnough is how far before a block it is still quicker to count lines from than to read the block's checkpoint.
const nearEnough = 1024

// A slab makes many short strings with one allocation. It is small, since a string that is kept keeps its slab.
type slab struct{ strings.Builder }

func (s *slab) add(text []byte) string {
	const size = 4 << 10
	if s.Cap()-s.Len() < len(text) {
		s.Reset()
		s.Grow(max(size, len(text)))
	}
	s.Write(text)
	return s.String()[s.Len()-len(text):]
}
