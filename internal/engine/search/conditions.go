package search

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
)

func (q *query) hasConditions() bool { return len(q.And)+len(q.Not) > 0 }

// condition returns the query for one text of And or Not.
func (q *query) condition(text string) api.Query {
	return api.Query{
		Patterns: []string{text}, Kind: q.Kind, Edits: q.Edits,
		IgnoreCase: q.IgnoreCase, SmartCase: q.SmartCase, Loose: q.Loose, Letters: q.Letters, WholeWords: q.WholeWords, WholeLines: q.WholeLines,
		Multiline: q.Multiline, NoUnicode: q.NoUnicode, Matcher: q.Matcher, Workers: q.Workers, NoSieve: q.NoSieve,
	}
}

// meetConditions narrows the search to the documents that match every text of And and no text of Not. A
// condition may be common, so it is tried only on the documents that have not been ruled out.
func (s *search) meetConditions(ctx context.Context) error {
	var documents []catalog.Extent
	err := s.eachCandidate(new(segment.Directory), func(x catalog.Extent) error {
		documents = append(documents, x)
		return nil
	})
	if err != nil {
		return err
	}
	for i, text := range slices.Concat(s.And, s.Not) {
		matching, err := s.matchingDocuments(ctx, text, joined(documents))
		if err != nil {
			return err
		}
		documents = slices.DeleteFunc(documents, func(x catalog.Extent) bool {
			return matching[segment.DocumentID{Segment: x.Segment, Number: x.First}] != (i < len(s.And))
		})
	}
	s.extents = joined(documents)
	return nil
}

func joined(documents []catalog.Extent) (extents []catalog.Extent) {
	for _, x := range documents {
		extents = catalog.Append(extents, x)
	}
	return extents
}

// matchingDocuments returns the documents in the extents that have a match of text.
func (s *search) matchingDocuments(ctx context.Context, text string, extents []catalog.Extent) (map[segment.DocumentID]bool, error) {
	c, err := newSearch(s.catalog, s.condition(text))
	if err != nil {
		return nil, &api.QueryError{Pattern: -1, Err: errors.Unwrap(err)}
	}
	if err := c.sift(ctx); err != nil {
		return nil, err
	}
	c.divide(extents, shortTask)
	var mu sync.Mutex
	matching := map[segment.DocumentID]bool{}
	last := make([]catalog.Extent, len(c.workers)) // This has the document that each worker found last.
	return matching, fanout.Each(ctx, len(c.workers), len(c.tasks), func(worker, task int) (err error) {
		w := &c.workers[worker]
		known := &last[worker]
		g := &grouper{search: c, worker: w, use: func(g group) error {
			mu.Lock()
			defer mu.Unlock()
			matching[g.DocumentID] = true
			document, err := w.documentAt(g.hits[0].Start)
			*known = catalog.ExtentOf(g.DocumentID, document.Span)
			return err
		}}
		for _, p := range c.tasks[task] {
			if err == nil && (p.extent.Segment != known.Segment || p.From < known.From || p.To > known.To) {
				err = c.eachRange(ctx, w, p, g.scan)
			}
		}
		return err
	})
}
