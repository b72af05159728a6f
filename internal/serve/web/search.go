package web

import (
	"cmp"
	"fmt"
	"math"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
)

// The most matches in one answer, and in one that is CSV.
const maxMatches, maxExported = 1000, 50_000

func search(c *call) error {
	q := c.query(c.required("q"))
	asCSV, most := c.flag("csv"), int64(maxMatches)
	if asCSV {
		most = maxExported
	}
	limit, offset := c.number("limit", 100, most), c.number("offset", 0, math.MaxInt32)
	kwic, noSuggest := c.flag("kwic"), c.flag("no-suggest")
	if c.has("sort") {
		var err error
		q.Order, err = index.ParseOrder(c.text("sort"))
		c.err = cmp.Or(c.err, err)
	}
	if err := c.done(); err != nil {
		return err
	}
	if asCSV {
		q.Limit, q.Offset = max(limit, 1), offset
		return c.csv(q, func(p output.Printer) error { return p.Match(&index.Match{Document: new(index.Document)}) }, func(p output.Printer) error {
			_, err := printMatches(c, p, q, kwic)
			return err
		})
	}
	var total int64
	err := c.records(`{"matches":`, q, func(p output.Printer) (err error) {
		if window := q; limit > 0 {
			window.Limit, window.Offset = limit, offset
			total, err = printMatches(c, p, window, kwic)
		}
		return err
	})
	if err != nil {
		return err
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
	var suggestions []index.Suggestion
	if total == 0 && !noSuggest {
		suggestions, err = index.DidYouMean(c.ctx, c.index, q, 3)
		if err != nil {
			return err
		}
	}
	return c.suggestions(fmt.Sprintf(`,"count":%d,`, total), q.Patterns[0], suggestions)
}

func printMatches(c *call, p output.Printer, q index.Query, kwic bool) (printed int64, _ error) {
	var surroundings output.Surroundings
	for m, err := range c.index.Search(c.ctx, q) {
		if err == nil && kwic {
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

// suggestions ends the answer with them.
func (c *call) suggestions(prefix, typed string, suggestions []index.Suggestion) error {
	return cmp.Or(c.records(prefix+`"suggestions":`, index.Query{Patterns: []string{typed}}, func(p output.Printer) (err error) {
		for _, s := range suggestions {
			err = cmp.Or(err, p.Suggestion(0, s))
		}
		return err
	}), c.end())
}

func (c *call) suggestOptions() index.SuggestOptions {
	limit := c.number("limit", 5, 100)
	if limit == 0 {
		c.refuse("limit must be at least 1")
	}
	return index.SuggestOptions{Limit: int(limit), Globs: c.list("glob")}
}

func suggest(c *call) error {
	typed, options := c.required("q"), c.suggestOptions()
	if c.has("distance") {
		options.Distance = new(int(c.number("distance", 0, 3)))
	}
	if err := c.done(); err != nil {
		return err
	}
	lists, err := index.Suggest(c.ctx, c.index, []string{typed}, options)
	if err != nil {
		return err
	}
	return c.suggestions("{", typed, lists[0])
}

func complete(c *call) error {
	prefix, options := c.required("q"), c.suggestOptions()
	if err := c.done(); err != nil {
		return err
	}
	words, err := index.Complete(c.ctx, c.index, prefix, options)
	if err != nil {
		return err
	}
	return c.suggestions("{", prefix, words)
}
