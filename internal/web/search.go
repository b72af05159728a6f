package web

import (
	"bytes"
	"cmp"
	"fmt"
	"math"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/output"
)

// maxMatches is the most matches in one answer.
const maxMatches = 1000

func (c *call) outputOptions(q index.Query) output.Options {
	return output.Options{Patterns: q.Patterns, Paths: c.paths, Distance: q.Kind == index.Approximate || q.Kind == index.Hamming}
}

// records writes prefix, and then what fill prints as a JSON array. The records are those of
// query --json, with a comma in place of each line end.
func (c *call) records(prefix string, q index.Query, fill func(output.Printer) error) error {
	c.body.WriteString(prefix + "[")
	start, printer := c.body.Len(), output.NewJSON(&c.body, c.outputOptions(q))
	if err := cmp.Or(fill(printer), printer.Flush()); err != nil {
		return err
	}
	if lines := c.body.Bytes()[start:]; len(lines) > 0 {
		for at := 0; at < len(lines); at++ {
			at += bytes.IndexByte(lines[at:], '\n')
			lines[at] = ','
		}
		c.body.Truncate(c.body.Len() - 1)
	}
	return c.body.WriteByte(']')
}

func (c *call) end() error {
	_, err := c.body.WriteString("}\n")
	return err
}

func search(c *call) error {
	q := c.query(c.required("q"))
	limit, offset := c.number("limit", 100, maxMatches), c.number("offset", 0, math.MaxInt32)
	kwic, noSuggest := c.flag("kwic"), c.flag("no-suggest")
	if err := c.done(); err != nil {
		return err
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
	for m, err := range c.index.Search(c.ctx, q) {
		if err == nil && kwic {
			m.Before, m.After, err = output.Around(&m, 160)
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
