package web

import (
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
)

// maxPassages is the most passages in one answer.
const maxPassages = 200

func rank(c *call) error {
	q := index.RankQuery{
		Text: c.required("q"), Language: c.text("language"), ByDocument: c.flag("by-file"), Limit: int(c.number("limit", 10, maxPassages)),
		Globs: c.globs(), NoSieve: c.flag("scan"), Workers: int(c.number("workers", 0, 64)),
	}
	if q.Limit == 0 {
		c.refuse("limit must be at least 1")
	}
	if c.has("path") {
		q.Document = c.document()
	}
	asCSV := c.flag("csv")
	if err := c.done(); err != nil {
		return err
	}
	ranking, err := c.index.Rank(c.ctx, q)
	if err != nil {
		return err
	}
	asked := index.Query{Patterns: []string{q.Text}}
	fill := func(p output.Printer) (err error) {
		for i := range ranking.Passages {
			err = cmp.Or(err, p.Passage(0, &ranking.Passages[i]))
		}
		return err
	}
	if asCSV {
		return c.csv(asked, func(p output.Printer) error { return p.Passage(0, &index.Passage{Document: new(index.Document)}) }, fill)
	}
	type correction struct {
		Typed string   `json:"typed"`
		Words []string `json:"words"`
	}
	corrections := []correction{}
	for _, each := range ranking.Corrections {
		corrections = append(corrections, correction(each))
	}
	encoded, err := json.Marshal(corrections)
	if err != nil {
		return err
	}
	prefix := fmt.Sprintf(`{"corrections":%s,"passages":`, encoded)
	return cmp.Or(c.records(prefix, asked, fill), c.end())
}
