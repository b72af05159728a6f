package web

import (
	"cmp"
	"math"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
)

// maxWords is the most rows in one answer.
const maxWords = 100_000

// wordList returns the endpoint of one kind of list.
func wordList(list index.List) endpoint {
	return func(c *call) error {
		q := c.wordQuery(list)
		asCSV := c.flag("csv")
		if err := c.done(); err != nil {
			return err
		}
		leave, err := c.listLane(q).enter(c.ctx)
		if err != nil {
			return err
		}
		defer leave()
		fill := func(p output.Printer) error {
			for w, err := range c.index.Words(c.ctx, q) {
				if err == nil {
					err = p.Word(list, 0, &w)
				}
				if err != nil {
					return err
				}
			}
			return nil
		}
		if asCSV {
			return c.csv(q.Node, func(p output.Printer) error { return p.Word(list, 0, new(index.Word)) }, fill)
		}
		return cmp.Or(c.records(`{"words":`, q.Node, fill), c.end())
	}
}

// listLane chooses by how much text a list may read, so that the list of one book need not wait for
// those of a library.
func (c *call) listLane(q index.WordQuery) lane {
	const shortText = 8 << 20
	size := c.index.Info().TextBytes
	if q.List == index.Frequencies && q.Document != nil { // the other lists compare it with all documents
		size = q.Document.Size
	}
	if size <= shortText {
		return c.lanes.shortLists
	}
	return c.lanes.longLists
}

func (c *call) wordQuery(list index.List) index.WordQuery {
	q := index.WordQuery{
		List: list, MinCount: c.number("min-count", 0, math.MaxInt64), Stop: c.list("stop"),
		Limit: int(cmp.Or(c.number("limit", 50, maxWords), maxWords)),
	}
	if list == index.Collocates {
		q.Node, q.Span = c.query(c.required("q")), int(c.number("span", 5, index.MaxSpan))
		q.Globs, q.Document, q.Workers = q.Node.Globs, q.Node.Document, q.Node.Workers
		if q.Span == 0 {
			c.refuse("span must be at least 1")
		}
		return q
	}
	q.Ngram, q.Globs, q.Workers = int(c.number("ngram", 1, index.MaxNgram)), c.globs(), int(c.number("workers", 0, 64))
	if c.has("path") {
		q.Document = c.document()
	}
	return q
}
