package web

import (
	"cmp"
	"slices"

	"github.com/concord-search/concord/index"
)

// A plot is where the patterns fall in one document.
type plot struct {
	documentRecord
	Series []series `json:"series"` // There is one series for each pattern.

	document *index.Document
	total    int64
}

type series struct {
	Pattern string `json:"pattern"`
	Count   int64  `json:"count"`
	Bins    []bin  `json:"bins"` // Bins with no match are left out.
}

// A bin is one of the equal parts of a document.
type bin struct {
	Bin   int64 `json:"bin"`
	Count int64 `json:"count"`
	First int64 `json:"first"` // The offset of the first match in the bin.
}

// dispersion plots the documents that have the most matches.
func dispersion(c *call) error {
	q := c.query()
	plots := []plot{}
	for n, err := range c.index.CountByDocument(c.ctx, q) {
		if err != nil {
			return err
		}
		if len(plots) == 0 || plots[len(plots)-1].document.Path != n.Document.Path {
			plots = append(plots, plot{document: n.Document})
		}
		plots[len(plots)-1].total += n.Count
	}
	slices.SortStableFunc(plots, func(a, b plot) int { return cmp.Compare(b.total, a.total) })
	shown := plots[:min(int64(len(plots)), c.Limit)]
	for i := range shown {
		if err := c.fill(&shown[i], q, c.Bins); err != nil {
			return err
		}
	}
	return c.encode(map[string]any{"documents": shown, "count": len(plots), "bins": c.Bins})
}

func (c *call) fill(p *plot, q index.Query, bins int64) error {
	p.documentRecord = c.describe(p.document)
	q.Document = p.document
	q.OffsetsOnly = true
	for _, pattern := range q.Patterns {
		p.Series = append(p.Series, series{Pattern: pattern, Bins: []bin{}})
	}
	for m, err := range c.index.Search(c.ctx, q) {
		if err != nil {
			return err
		}
		s := &p.Series[m.Pattern]
		n := m.Start * bins / p.Size
		s.Count++
		if len(s.Bins) == 0 || s.Bins[len(s.Bins)-1].Bin != n {
			s.Bins = append(s.Bins, bin{Bin: n, First: m.Start})
		}
		s.Bins[len(s.Bins)-1].Count++
	}
	return nil
}
