package meaning

import (
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/vectors"
	"github.com/concord-search/concord/internal/text/position"
)

const meaningReason = "(meaning)"

// A unitID names a unit of an index.
type unitID struct {
	table  *catalog.VectorTable
	number int
}

// describe turns the best candidates into passages that do not overlap.
func (s *nearestSearch) describe(r *vectors.Reader, candidates []candidate, limit int) (passages []api.Passage, _ error) {
	isTaken := map[unitID]bool{}
	var describer search.Describer
	var text segment.TextReader
	for _, c := range candidates {
		id := unitID{s.runs[c.run].table, c.unit}
		if len(passages) == limit {
			break
		} else if isTaken[id] {
			continue
		}
		span, err := s.widen(r, id, isTaken)
		if err != nil {
			return nil, err
		}
		text.Segment = id.table.Segment
		start, err := describer.Place(segment.DocumentID{Segment: text.Segment, Number: c.document}, span.From)
		if err != nil {
			return nil, err
		}
		quoted, err := text.Read(span.From, span.To)
		if err != nil {
			return nil, err
		}
		passages = append(passages, api.Passage{
			Document: start.Document, Start: start.Start, End: start.Start + span.Size(),
			Line: start.Line, Column: start.Column, Page: start.Page, Section: start.Section,
			Text: string(quoted), Score: c.score, Shares: []api.Share{{Reason: meaningReason, Points: c.score}},
		})
	}
	return passages, nil
}

// widen takes a unit, and with it the nearer to the query of its neighbours, which have had a share in its score.
// It returns the span of what it has taken.
func (s *nearestSearch) widen(r *vectors.Reader, id unitID, isTaken map[unitID]bool) (position.Span, error) {
	first := max(id.number-1, 0)
	scores, units, err := r.Score(nil, id.table.Table, s.query, first, min(id.number+2, id.table.Len()))
	if err != nil {
		return position.Span{}, err
	}
	own := id.number - first
	together := func(other int) position.Span {
		return position.Span{From: units.At(min(own, other)).From, To: units.At(max(own, other)).To}
	}
	best := own
	for _, other := range [...]int{own - 1, own + 1} {
		isNeighbour := other >= 0 && other < units.Len() && units.At(max(own, other)).FollowsOn
		if isNeighbour && !isTaken[unitID{id.table, first + other}] && together(other).Size() <= api.MaxPassageSize &&
			(best == own || scores[other].Own > scores[best].Own) {
			best = other
		}
	}
	isTaken[id], isTaken[unitID{id.table, first + best}] = true, true
	return together(best), nil
}
