package rank

import (
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/sentence"
)

// frame returns the passage around a window of a document.
func (f *finder) frame(s *segment.Segment, document, window position.Span) (position.Span, error) {
	// The text read extends past the longest passage, so that its ends are not taken for a sentence's.
	const margin = maxPassage + fold.WordContext
	around := document.Clamp(window.To-margin, window.From+margin)
	f.text.Segment = s
	text, err := f.text.Read(around.From, around.To)
	if err != nil {
		return window, err
	}
	from, to := sentence.Around(text, int(window.From-around.From), int(window.To-around.From), maxPassage)
	return position.Span{From: around.From + int64(from), To: around.From + int64(to)}, nil
}
