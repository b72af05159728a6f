package scan

import (
	"math/bits"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/position"
)

// bytesPerFit is how much text can be folded and searched in the time that it takes to look at one place.
const bytesPerFit = 1536

// narrow returns the parts of a range in which a match of the stencil's pattern may start, so that the rest
// need not be folded. It returns the whole range if they are many.
func (s *literalScan) narrow(own position.Span) ([]position.Span, error) {
	s.spans = s.spans[:0]
	s.denseFor--
	if s.denseFor >= 0 {
		return append(s.spans, own), nil
	}
	// The margins are wider than the stencil needs, so that the text still holds what a view will ask for.
	const margin = 64
	text, base, err := s.worker.Read(own.From-margin, own.To+int64(s.longest*utf8.UTFMax)+margin)
	s.fits = s.stencil.Mark(s.fits, text)
	for i, word := range s.fits {
		for ; word != 0; word &= word - 1 {
			at := 64*i + bits.TrailingZeros64(word)
			span := own.Clamp(base+int64(at-s.lead), base+int64(at)+1)
			switch last := len(s.spans) - 1; {
			case span.Size() == 0 || !s.stencil.Fits(text[at:]):
			case last >= 0 && span.From <= s.spans[last].To:
				s.spans[last].To = span.To
			case last > int(own.Size()/bytesPerFit):
				s.denseFor = denseSpell
				return append(s.spans[:0], own), err
			default:
				s.spans = append(s.spans, span)
			}
		}
	}
	return s.spans, err
}
