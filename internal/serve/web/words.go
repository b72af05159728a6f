package web

import (
	"cmp"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
)

// wordList returns the endpoint of one kind of list.
func wordList(list index.List, task index.Task) endpoint {
	return func(c *call) error {
		q := c.wordQuery(list)
		leave, err := c.listLane(q).enter(c.ctx)
		if err != nil {
			return err
		}
		defer leave()
		var rows int
		fill := func(p output.Printer) error {
			for w, err := range c.index.Words(c.ctx, q) {
				if err == nil {
					err = p.Word(list, 0, &w)
				}
				if err != nil {
					return err
				}
				rows++
			}
			return nil
		}
		if c.CSV {
			return c.csv(q.Node, func(p output.Printer) error { return p.Word(list, 0, new(index.Word)) }, fill)
		}
		if err := cmp.Or(c.records(`{"words":`, q.Node, fill), c.end()); err != nil {
			return err
		}
		return c.hintAt(task, rows)
	}
}

// listLane chooses a lane by how much text the list may read, so that the list of one book need not wait for
// those of a library.
func (c *call) listLane(q index.WordQuery) lane {
	const shortText = 8 << 20
	size := c.index.Info().TextBytes
	if q.List == index.Frequencies && q.Document != nil { // The other lists also read all documents, for comparison.
		size = q.Document.Size
	}
	if size <= shortText {
		return c.lanes.shortLists
	}
	return c.lanes.longLists
}

func (c *call) wordQuery(list index.List) index.WordQuery {
	q := c.Words
	q.List = list
	q.Globs = c.scope(q.Globs)
	q.Document = c.document
	if list == index.Collocates {
		q.Node = c.query()
		q.Workers = q.Node.Workers
	}
	return q
}
