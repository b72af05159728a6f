package main

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/internal/engine/suggest"
	"github.com/concord-search/concord/internal/text/words"
	"github.com/concord-search/concord/matcher"
)

// hintAtLoose tells a person at a terminal if a strict search has missed some matches.
func (j *job) hintAtLoose(found int64) error {
	q := j.Query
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

// hintAtSpaces names the first pattern that has found nothing and has a space at either end,
// which is hard to see and seldom meant.
func (j *job) hintAtSpaces() {
	var first, count int
	for i, pattern := range slices.Backward(j.Query.Patterns) {
		if trimmed := strings.TrimSpace(pattern); !j.matched[i] && trimmed != pattern && trimmed != "" {
			first = i
			count++
		}
	}
	if count == 0 || j.NoSuggest {
		return
	}
	message := fmt.Sprintf("%.60q has a space at one end and finds nothing; remove the space", j.Query.Patterns[first])
	if place := j.placeOf(first); place != "" {
		message = place + ": " + message
	}
	if count > 1 {
		message += fmt.Sprintf(" (and so for %d more)", count-1)
	}
	command.Say("%s", message)
}

// hint says, after a single search, what else the user might try.
func (j *job) hint(found int64) error {
	if err := j.hintAtLoose(found); err != nil || found > 0 || j.NoSuggest {
		return err
	}
	collectLess()
	offers, err := suggest.Offers(j.ctx, j.corpus, j.Query, 3)
	if err != nil {
		return err
	}
	if err := j.offer(offers); err != nil || len(offers) > 0 {
		return err
	}
	return j.hintAtRank()
}

// hintAtRank suggests --rank for a pattern of several words. For a person at a terminal it also
// shows the first passage.
func (j *job) hintAtRank() error {
	pattern := j.Query.Patterns[0]
	q := j.rankQuery(pattern)
	q.ByDocument = false
	q.Limit = 1
	q.NoSieve = false
	isPlain := j.Query.Kind != index.Regexp || regexp.QuoteMeta(pattern) == pattern
	if !isPlain || words.CountTokens([]byte(pattern), 0, len(pattern)) < 2 || q.Validate() != nil {
		return nil //nolint:nilerr // a search that would be refused is no help
	}
	var ranking index.Ranking
	if cli.IsTerminal(os.Stdout) && cli.IsTerminal(os.Stderr) && j.ensureIndex() {
		var err error
		ranking, err = j.index.Rank(j.ctx, q)
		if err != nil {
			return err
		}
	}
	if len(ranking.Passages) == 0 {
		command.Say("--rank looks for passages that have some of these words")
		return nil
	}
	command.Say("--rank finds passages that have some of these words; the first is")
	out := output.NewPlain(os.Stderr, j.outputOptions())
	return cmp.Or(out.Passage(0, &ranking.Passages[0]), out.Flush())
}

// ensureIndex reports whether there is an index to rank with. If there is none, it builds a
// temporary one of the PATHs, provided that they are small and can be read again.
func (j *job) ensureIndex() bool {
	const maxSize = 16 << 20
	if j.index != nil {
		return true
	}
	stats := new(index.Stats)
	q := j.Query
	q.Stats = stats
	isPipe := func(path string) bool {
		info, err := os.Stat(path)
		return err != nil || path == index.StdinPath || !info.IsDir() && !info.Mode().IsRegular()
	}
	// The count is run only to learn the size of the text, from stats.
	if _, err := j.corpus.Count(j.ctx, q); err != nil || stats.Bytes > maxSize || slices.ContainsFunc(j.paths, isPipe) {
		return false
	}
	_, err := j.openTemporary()
	return err == nil
}

// countInstead counts the matches of a variant of the user's query. It returns 0 if the variant is invalid.
func (j *job) countInstead(q index.Query) (int64, error) {
	q.Matcher = matcher.Auto
	q.NoSieve = false
	if q.Validate() != nil {
		return 0, nil //nolint:nilerr // folding can leave nothing of a pattern
	}
	counts, err := j.corpus.Count(j.ctx, q)
	if err != nil {
		return 0, err
	}
	return counts[0], nil
}

// offer prints offers on stderr. Under --json, those that need no other flag are records.
func (j *job) offer(offers []suggest.Offer) (err error) {
	var items []string
	for _, o := range offers {
		switch {
		case o.Flag != "":
			items = append(items, fmt.Sprintf("%s (%d with --%s)", o.Text, o.Count, o.Flag))
		case j.JSON:
			err = cmp.Or(err, j.out.Suggestion(0, o.Suggestion))
		default:
			items = append(items, fmt.Sprintf("%s (%d)", o.Text, o.Count))
		}
	}
	if items != nil {
		command.Say("did you mean: %s", strings.Join(items, ", "))
	}
	return err
}
