package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/internal/source/charset"
)

// These bound the patterns in a batch. The second is lower because each expression or approximate
// pattern is compiled separately, to many times its size.
const maxLiterals, maxOthers = 100_000, 1000

// A batch is small if it has at most 1/smallBatchShare of the limit. It does not wait behind large batches.
const smallBatchShare = 20

func count(c *call) (err error) {
	attempt := index.Attempt{Query: c.query()}
	if c.ByFile {
		return c.counts(attempt)
	}
	printer := output.NewJSON(&c.body, c.outputOptions(attempt.Query))
	attempt.Found, err = printCounts(c, printer, attempt.Query)
	if err := cmp.Or(err, printer.Flush()); err != nil {
		return err
	}
	_, err = c.hint(attempt)
	return err
}

// counts answers with a list of the counts of an attempt's query.
func (c *call) counts(attempt index.Attempt) error {
	err := c.records(`{"counts":`, attempt.Query, func(p output.Printer) (err error) {
		attempt.Found, err = printCounts(c, p, attempt.Query)
		return err
	})
	if err := cmp.Or(err, c.end()); err != nil {
		return err
	}
	_, err = c.hint(attempt)
	return err
}

// printCounts returns the total of each pattern.
func printCounts(c *call, p output.Printer, q index.Query) ([]int64, error) {
	if !c.ByFile {
		counts, err := c.index.Count(c.ctx, q)
		for i, n := range counts {
			err = cmp.Or(err, p.Count(output.Count{Pattern: i, Count: n}))
		}
		return counts, err
	}
	q.CountWords = true
	totals := make([]int64, len(q.Patterns))
	for n, err := range c.index.CountByDocument(c.ctx, q) {
		if err == nil {
			err = p.Count(output.Count{Pattern: n.Pattern, Document: n.Document, Count: n.Count, Words: n.Words})
		}
		if err != nil {
			return nil, err
		}
		totals[n.Pattern] += n.Count
	}
	return totals, nil
}

func batch(c *call) error {
	q := c.query()
	if len(q.Patterns) > maxLiterals || q.Kind != index.Literal && len(q.Patterns) > maxOthers {
		return badRequest("a batch is limited to 100,000 patterns, or 1,000 with regexp or edits")
	}
	if len(q.Patterns) > maxLiterals/smallBatchShare || q.Kind != index.Literal && len(q.Patterns) > maxOthers/smallBatchShare {
		leave, err := c.lanes.batches.enter(c.ctx)
		if err != nil {
			return err
		}
		defer leave()
	}
	var err error
	if c.CSV {
		err = c.countsAsCSV(q)
	} else {
		err = c.counts(index.Attempt{Query: q, Batch: true})
	}
	if refusal, ok := errors.AsType[*index.QueryError](err); ok && refusal.Pattern >= 0 {
		return fmt.Errorf("pattern %d: %w", refusal.Pattern+1, err)
	}
	return err
}

func (c *call) countsAsCSV(q index.Query) error {
	var sample output.Count
	if c.ByFile {
		sample.Document = new(index.Document)
	}
	return c.csv(q, func(p output.Printer) error { return p.Count(sample) }, func(p output.Printer) error {
		_, err := printCounts(c, p, q)
		return err
	})
}

// readBatch takes a pattern on each line, or a JSON object of "patterns" and options. It adds the options to values.
func readBatch(body []byte, contentType string, values url.Values) (patterns []string, err error) {
	// curl -d sends JSON under the type of a form.
	if !strings.Contains(contentType, "json") && (strings.HasPrefix(contentType, "text/") || !bytes.HasPrefix(body, []byte("{"))) {
		var text strings.Builder
		if _, err := charset.Decode(&text, charset.Reopen(bytes.NewReader(body)), ""); err != nil {
			return nil, badRequest("the body is not a list of lines: %v", err)
		}
		for _, line := range charset.Lines(text.String()) {
			patterns = append(patterns, line)
		}
		return patterns, nil
	}
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(body, &fields); err != nil {
		return nil, badRequest("the body is not a JSON object: %v", err)
	}
	if json.Unmarshal(fields["patterns"], &patterns) != nil {
		return nil, badRequest(`"patterns" must be an array of strings`)
	}
	delete(fields, "patterns")
	for name, raw := range fields {
		var one string
		var many []string
		switch {
		case json.Unmarshal(raw, &many) == nil:
		case json.Unmarshal(raw, &one) == nil:
			many = []string{one}
		default: // a number or a boolean reads the same as in a URL
			many = []string{string(raw)}
		}
		for _, value := range many {
			values.Add(name, value)
		}
	}
	return patterns, nil
}
