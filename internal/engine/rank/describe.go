package rank

import (
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/clause"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
)

// choose turns the best candidates into passages. It skips a passage that overlaps a better one.
func (s *passageSearch) choose(limit int) (passages []api.Passage, _ error) {
	f := &s.workers[0].checker
	taken := claims{}
	var describer search.Describer
	for _, c := range s.pool.candidates {
		if len(passages) == limit {
			break
		}
		in := s.extents[c.extent].Segment
		document, err := f.directory.Find(in, c.From)
		if err != nil {
			return nil, err
		}
		span, err := f.frame(in, document.Span, c.Span)
		if err != nil {
			return nil, err
		} else if !taken.claim(c.extent, span) {
			continue
		}
		if err := f.findAll(s.ctx, in, document.Span, span, s.model, ^s.model.excluded); err != nil {
			return nil, err
		}
		start, err := describer.Place(segment.DocumentID{Segment: in, Number: document.Number}, span.From)
		if err != nil {
			return nil, err
		}
		passages = append(passages, api.Passage{
			Document: start.Document, Start: start.Start, End: start.Start + span.Size(),
			Line: start.Line, Column: start.Column, Page: start.Page, Section: start.Section,
			Score: c.score.score(), Text: string(f.original[span.From-f.base : span.To-f.base]),
			Marks: marks(f.hits, document.From), Shares: s.model.explain(f.hits, c.window),
		})
	}
	return passages, nil
}

// marks returns the spans of the hits in their document. Spans that overlap are joined.
func marks(hits []hit, documentStart int64) (spans [][2]int64) {
	for _, h := range hits {
		from, to := h.From-documentStart, h.To-documentStart
		if last := len(spans) - 1; last >= 0 && from < spans[last][1] {
			spans[last][1] = max(spans[last][1], to)
		} else {
			spans = append(spans, [2]int64{from, to})
		}
	}
	return spans
}

// explain scores a window again, from the hits of its passage, and returns the parts.
func (m *model) explain(hits []hit, w window) (shares []api.Share) {
	hits = slices.DeleteFunc(slices.Clone(hits), func(h hit) bool { return h.From < w.From || h.To > w.To })
	var a accumulator
	for i, l := range m.appendLinks(nil, hits) {
		if i == 0 {
			a.start(hits[0].token)
		}
		a.add(m, &hits[i], &l)
	}
	for number, t := range m.terms {
		if a.present.has(number) && t.role == clause.Optional {
			shares = append(shares, api.Share{Reason: t.text, Points: (a.gains[number] * points(a.earned[number])).score()})
		}
	}
	others := a.sum - a.rarest
	for _, part := range []api.Share{
		{Reason: "(apart)", Points: (spread(others, a.gap) - others).score()}, {Reason: "(in order)", Points: a.forOrder().score()}, {Reason: "(repeated)", Points: a.forRepeats(m).score()},
	} {
		if part.Points != 0 {
			shares = append(shares, part)
		}
	}
	return shares
}

// opening returns the passage with which a document starts.
func (j *job) opening(m *model, document catalog.Extent) ([]api.Passage, error) {
	f := &j.workers[0].checker
	text, err := f.read(document.Segment, document.Clamp(document.From, document.From+maxPassage))
	if err != nil {
		return nil, err
	}
	first := position.Span{From: document.From, To: document.From}
	for start, end := range words.Tokens(text) {
		first = position.Span{From: document.From + int64(start), To: document.From + int64(end)}
		break
	}
	s := &passageSearch{job: j, model: m, extents: []catalog.Extent{document}}
	s.pool.candidates = []candidate{{window: window{Span: first}}}
	return s.choose(1)
}
