package web

import (
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
)

func rank(c *call) error {
	q := c.Rank
	q.Globs = c.scope(q.Globs)
	q.Document = c.document
	q.Embedder = c.embedder
	ranking, err := c.index.Rank(c.ctx, q)
	if err == nil {
		err = c.unmarkFunctionWords(ranking.Passages)
	}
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
	if c.CSV {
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
	if q.Meaning {
		prefix = fmt.Sprintf(`{"unembedded_bytes":%d,%s`, ranking.UnembeddedBytes, prefix[1:])
	}
	return cmp.Or(c.records(prefix, asked, fill), c.end(), c.hintAt(index.RankTask, len(ranking.Passages)))
}
