package web

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/engine/hint"
)

// A hintRecord is an [index.Hint] as the API gives it.
type hintRecord struct {
	Cause   index.Cause   `json:"cause"`
	Message string        `json:"message"`
	Pattern string        `json:"pattern,omitempty"`
	Retries []retryRecord `json:"retries,omitempty"`
}

// A retryRecord is an [index.Retry] in the parameters of the API.
type retryRecord struct {
	Route   string `json:"route,omitempty"`
	Text    string `json:"text,omitempty"`
	Options struct {
		Loose     bool     `json:"loose,omitempty"`
		Letters   bool     `json:"letters,omitempty"`
		Regexp    *bool    `json:"regexp,omitempty"`
		Multiline bool     `json:"multiline,omitempty"`
		Globs     []string `json:"glob,omitempty"`
		Authors   []string `json:"author,omitempty"`
		Titles    []string `json:"title,omitempty"`
		Distance  int      `json:"distance,omitempty"`
	} `json:"options"`
	Count int64 `json:"count,omitempty"`
}

// hint finds the hints for the response, and returns the corrections among them that need no other parameter.
func (c *call) hint(a index.Attempt) ([]index.Suggestion, error) {
	if c.NoSuggest || c.CSV {
		return nil, nil
	}
	a.Spell = asParameter
	hints, err := index.Hints(c.ctx, c.index, a)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, nil // The answer is ready, and is worth more than its hints.
	}
	for _, h := range hints {
		if h.Cause == index.CauseNoDocument && len(c.In) > 0 && c.Query.Filter.IsZero() {
			h = c.hintAtScope()
		}
		c.hints = append(c.hints, recordOf(h, a))
	}
	suggestions, _ := hint.Suggestions(hints, a)
	return suggestions, err
}

// hintAtScope names the parameter "in", rather than the globs that stand for it.
func (c *call) hintAtScope() index.Hint {
	var given []string
	for _, name := range c.In {
		given = append(given, asParameter("in", name))
	}
	for _, glob := range c.Query.Globs {
		given = append(given, asParameter("glob", glob))
	}
	return index.Hint{Cause: index.CauseNoDocument, Message: strings.Join(given, " ") + " leaves no document", Pattern: -1}
}

// asParameter words an option for a hint. Ranking is a route, where the command has a flag.
func asParameter(name, value string) string {
	if name == "rank" {
		return "/api/rank"
	}
	return name + "=" + cmp.Or(value, "true")
}

func recordOf(h index.Hint, a index.Attempt) hintRecord {
	record := hintRecord{Cause: h.Cause, Message: h.Message}
	if h.Pattern >= 0 {
		record.Pattern = a.Query.Patterns[h.Pattern]
	} else if len(a.Query.Patterns) == 1 && !a.Batch {
		record.Pattern = a.Query.Patterns[0]
	}
	for _, r := range h.Retries {
		retry := retryRecord{Text: cmp.Or(r.Text, record.Pattern), Count: r.Count}
		if r.Rank {
			retry.Route = "/api/rank"
		}
		options := &retry.Options
		options.Loose, options.Letters, options.Multiline = r.Loose, r.Letters, r.Multiline
		if kind := r.Apply(a.Query).Kind; kind != a.Query.Kind {
			options.Regexp = new(kind == index.Regexp)
		}
		options.Globs = r.Globs
		options.Authors, options.Titles = r.Filter.Authors, r.Filter.Titles
		options.Distance = r.Distance
		record.Retries = append(record.Retries, retry)
	}
	return record
}

// hintAt finds the hints for a task with at most one pattern, given how many results it has.
func (c *call) hintAt(task index.Task, found int) error {
	q := c.query()
	if task == index.RankTask {
		q.Patterns = []string{c.Rank.Text}
	}
	_, err := c.hint(index.Attempt{Task: task, Query: q, Distance: c.Suggest.Distance, Found: []int64{int64(found)}})
	return err
}
