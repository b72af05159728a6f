package main

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/matcher"
	"golang.org/x/sync/errgroup"
)

// hintAtLoose tells a person at a terminal if a strict search has missed some matches.
func (j *job) hintAtLoose(found int64) error {
	q := j.query
	if q.Kind != index.Literal || q.Loose || q.Letters || q.Limit > 0 || !cli.IsTerminal(os.Stdout) {
		return nil
	}
	q.Loose = true
	count, err := j.countInstead(q)
	if count > found {
		command.Say("--loose finds %d more", count-found)
	}
	return err
}

// hint says, after a single search, what else the user might try.
func (j *job) hint(found int64) error {
	if err := j.hintAtLoose(found); err != nil || found > 0 || j.noSuggest {
		return err
	}
	collectLess()
	// The suggestions mostly keep to one core, so this search runs beside them.
	var byLetters int64
	var counting errgroup.Group
	counting.Go(func() (err error) {
		byLetters, err = j.countByLetters()
		return err
	})
	suggestions, err := index.DidYouMean(j.ctx, j.index, j.query, 3)
	if err := cmp.Or(counting.Wait(), err); err != nil {
		return err
	}
	if byLetters > 0 {
		command.Say("--letters finds it, by ignoring case, spacing and punctuation")
	}
	return j.offer(suggestions)
}

// countByLetters returns 1 if the search would find anything under --letters, and otherwise 0.
func (j *job) countByLetters() (int64, error) {
	q := j.query
	isPlain := func(pattern string) bool { return regexp.QuoteMeta(pattern) == pattern }
	if q.Kind == index.Regexp && isPlain(q.Patterns[0]) && isPlain(q.Near) {
		q.Kind = index.Literal
	}
	if q.Letters {
		return 0, nil
	}
	q.Letters, q.Limit = true, 1
	return j.countInstead(q)
}

// countInstead counts a search that the user did not ask for. It is 0 for one that would be refused.
func (j *job) countInstead(q index.Query) (int64, error) {
	q.Matcher, q.NoSieve = matcher.Auto, false
	if q.Validate() != nil {
		return 0, nil //nolint:nilerr // folding can leave nothing of a pattern
	}
	counts, err := j.index.Count(j.ctx, q)
	if err != nil {
		return 0, err
	}
	return counts[0], nil
}

// offer prints suggestions on stderr, or under --json as records.
func (j *job) offer(suggestions []index.Suggestion) (err error) {
	var offers []string
	for _, s := range suggestions {
		if j.json {
			err = cmp.Or(err, j.out.Suggestion(0, s))
		} else {
			offers = append(offers, fmt.Sprintf("%s (%d)", s.Text, s.Count))
		}
	}
	if offers != nil {
		command.Say("did you mean: %s", strings.Join(offers, ", "))
	}
	return err
}
