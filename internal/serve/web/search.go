package web

import (
	"cmp"
	"fmt"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
)

// maxMatches is the most matches in a JSON response. The table of options has the larger bound for CSV.
const maxMatches = 1000

func search(c *call) error {
	q := c.query()
	limit, offset := c.Limit, c.Offset
	if limit > maxMatches && !c.CSV {
		return badRequest("limit must be a whole number from 0 to %d", maxMatches)
	}
	if c.CSV {
		q.Limit, q.Offset = max(limit, 1), offset
		return c.csv(q, func(p output.Printer) error { return p.Match(&index.Match{Document: new(index.Document)}) }, func(p output.Printer) error {
			_, err := printMatches(c, p, q)
			return err
		})
	}
	var total int64
	err := c.records(`{"matches":`, q, func(p output.Printer) (err error) {
		if window := q; limit > 0 {
			window.Limit, window.Offset = limit, offset
			total, err = printMatches(c, p, window)
		}
		return err
	})
	if err != nil {
		return err
	}
	if c.NoCount && total == limit {
		return c.suggestions(",", q.Patterns[0], nil)
	}
	// If the matches ran out before the limit, their total is known without counting.
	if total == limit || total == 0 && offset > 0 {
		counts, err := c.index.Count(c.ctx, q)
		if err != nil {
			return err
		}
		total = counts[0]
	} else {
		total += offset
	}
	suggestions, err := c.hint(index.Attempt{Query: q, Found: []int64{total}})
	if err != nil {
		return err
	}
	return c.suggestions(fmt.Sprintf(`,"count":%d,`, total), q.Patterns[0], suggestions)
}

func printMatches(c *call, p output.Printer, q index.Query) (printed int64, _ error) {
	var surroundings output.Surroundings
	for m, err := range c.index.Search(c.ctx, q) {
		if err == nil && c.KWIC {
			m.Before, m.After, err = surroundings.Around(&m, 160)
		}
		if err == nil {
			err = p.Match(&m)
		}
		printed++
		if err != nil {
			return 0, err
		}
	}
	return printed, nil
}

// suggestions writes prefix and the suggestions, and ends the response.
func (c *call) suggestions(prefix, typed string, suggestions []index.Suggestion) error {
	return cmp.Or(c.records(prefix+`"suggestions":`, index.Query{Patterns: []string{typed}}, func(p output.Printer) (err error) {
		for _, s := range suggestions {
			err = cmp.Or(err, p.Suggestion(0, s))
		}
		return err
	}), c.end())
}

func (c *call) suggestOptions() index.SuggestOptions {
	options := c.Suggest
	options.Globs = c.scope(options.Globs)
	return options
}

func suggest(c *call) error {
	typed := c.Query.Patterns[0]
	lists, err := index.Suggest(c.ctx, c.index, []string{typed}, c.suggestOptions())
	if err != nil {
		return err
	}
	return cmp.Or(c.suggestions("{", typed, lists[0]), c.hintAt(index.SuggestTask, len(lists[0])))
}

func complete(c *call) error {
	prefix := c.Query.Patterns[0]
	words, err := index.Complete(c.ctx, c.index, prefix, c.suggestOptions())
	if err != nil {
		return err
	}
	return cmp.Or(c.suggestions("{", prefix, words), c.hintAt(index.CompleteTask, len(words)))
}
