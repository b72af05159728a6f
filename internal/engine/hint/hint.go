// Package hint tells why a request found nothing, or less than was meant.
//
// The causes are one ordered list, which the command, the server and the library share. A pattern that one cause has
// explained is not shown to the later ones, so a mistake gets one hint and costs no further search.
package hint

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/grep"
	"github.com/concord-search/concord/matcher"
)

// A cause is one possible reason for a poor result.
type cause struct {
	name  api.Cause
	tasks taskSet
	// check returns the hint, or nil if the cause does not apply.
	check func(*inquiry) (*api.Hint, error)
	// isFinal says that no other cause matters once this one applies.
	isFinal bool
}

// A taskSet has a bit for each [api.Task].
type taskSet uint

const (
	anyTask = ^taskSet(0)
	// searches is the tasks whose results are the matches, or depend on there being some.
	searches taskSet = 1<<api.SearchTask | 1<<api.CollocatesTask
	// matching is the tasks that run an [api.Query].
	matching = searches | 1<<api.UnmatchedTask
)

// causes has the likeliest first. Among equals, the one that is cheaper to check comes first.
var causes = [...]cause{
	{name: api.CauseUnquoted, tasks: anyTask, check: (*inquiry).unquoted, isFinal: true},
	{name: api.CauseUnreadPipe, tasks: anyTask, check: (*inquiry).unreadPipe},
	{name: api.CauseNoDocument, tasks: anyTask, check: (*inquiry).noDocument, isFinal: true},
	{name: api.CauseNoContrast, tasks: 1 << api.KeywordsTask, check: (*inquiry).noContrast},
	{name: api.CauseMarkup, tasks: searches | 1<<api.RankTask, check: (*inquiry).markup},
	{name: api.CauseExpression, tasks: matching, check: (*inquiry).expression},
	{name: api.CauseDialect, tasks: matching, check: (*inquiry).dialect},
	{name: api.CauseMultiline, tasks: matching, check: (*inquiry).multiline},
	{name: api.CauseSpace, tasks: searches, check: (*inquiry).space},
	{name: api.CauseSpelling, tasks: searches, check: (*inquiry).spelling},
	{name: api.CauseCondition, tasks: searches, check: (*inquiry).condition},
	{name: api.CauseLoose, tasks: searches, check: (*inquiry).loose},
	{name: api.CauseScattered, tasks: 1 << api.SearchTask, check: (*inquiry).scattered},
	{name: api.CausePrefix, tasks: 1 << api.CompleteTask, check: (*inquiry).prefix},
	{name: api.CauseCommoner, tasks: 1 << api.SearchTask, check: (*inquiry).commoner},
}

// An inquiry is the search for the causes of one attempt's result.
type inquiry struct {
	api.Attempt
	ctx    context.Context
	corpus api.Corpus

	total int64 // The sum of Found.
	// isInverted says that the results are what did not match, so they do not tell whether a pattern did.
	isInverted bool
	// suspects has the positions of the patterns that found nothing, and that no cause has explained yet.
	suspects []int
}

// Hints returns the hints for an attempt, the likeliest first. It implements index.Hints.
func Hints(ctx context.Context, c api.Corpus, a api.Attempt) (hints []api.Hint, _ error) {
	in := newInquiry(ctx, c, a)
	if a.Task == api.CollocatesTask {
		if err := in.clearNodesThatOccur(); err != nil {
			return nil, err
		}
	}
	for _, each := range causes {
		if each.tasks&(1<<uint(a.Task)) == 0 {
			continue
		}
		hint, err := each.check(in)
		if err != nil {
			return nil, err
		} else if hint == nil {
			continue
		}
		hint.Cause = each.name
		hints = append(hints, *hint)
		if each.isFinal {
			break
		}
	}
	return hints, nil
}

func newInquiry(ctx context.Context, c api.Corpus, a api.Attempt) *inquiry {
	in := &inquiry{Attempt: a, ctx: ctx, corpus: c, isInverted: a.Query.Invert || a.Task == api.UnmatchedTask}
	in.Batch = a.Batch || len(a.Query.Patterns) > 1
	in.Thorough = a.Thorough && !in.isInverted && a.Task == api.SearchTask && a.Query.Limit == 0 && a.Query.Offset == 0
	q := &in.Query
	q.Offset, q.Limit = 0, 0
	q.Stats = nil
	q.Matcher, q.NoSieve = matcher.Auto, false
	for _, count := range a.Found {
		in.total += count
	}
	if q.Lines && in.Batch {
		q.Lines = false                     // The causes count each pattern by itself.
		if in.total > 0 && !in.isInverted { // The lines do not tell which patterns found them.
			in.Thorough = false
			return in
		}
	}
	for i := range q.Patterns {
		if in.isInverted || in.found(i) == 0 {
			in.suspects = append(in.suspects, i)
		}
	}
	return in
}

func (in *inquiry) found(pattern int) int64 {
	if pattern < len(in.Found) {
		return in.Found[pattern]
	}
	return 0
}

// clearNodesThatOccur drops the suspects that have no collocates although they have matches.
func (in *inquiry) clearNodesThatOccur() error {
	nodes := in.unmatched()
	counts, err := in.count(in.Query, in.texts(nodes))
	in.explain(having(nodes, counts))
	return err
}

// unmatched returns the suspects that are known to have no match.
func (in *inquiry) unmatched() []int {
	if in.isInverted {
		return nil
	}
	return in.suspects
}

// failedAlone returns the pattern of a single search, if it has no match and no cause has explained that.
func (in *inquiry) failedAlone() (pattern string, ok bool) {
	if in.Batch || len(in.unmatched()) == 0 {
		return "", false
	}
	return in.Query.Patterns[0], true
}

// explain clears some suspects, whose positions are in order.
func (in *inquiry) explain(patterns []int) {
	in.suspects = slices.DeleteFunc(slices.Clone(in.suspects), func(i int) bool {
		_, isExplained := slices.BinarySearch(patterns, i)
		return isExplained
	})
}

func (in *inquiry) texts(patterns []int) []string {
	texts := make([]string, len(patterns))
	for n, i := range patterns {
		texts[n] = in.Query.Patterns[i]
	}
	return texts
}

// having returns the patterns whose counts are not 0.
func having(patterns []int, counts []int64) (found []int) {
	for n, count := range counts {
		if count > 0 {
			found = append(found, patterns[n])
		}
	}
	return found
}

// canSearch reports whether the corpus can be searched again. A long pipe cannot.
func (in *inquiry) canSearch() bool {
	files, ok := in.corpus.(*grep.Files)
	return !ok || files.Repeatable()
}

// count returns what a variant of the query counts for each text.
func (in *inquiry) count(q api.Query, texts []string) ([]int64, error) {
	if !in.canSearch() {
		return make([]int64, len(texts)), nil
	}
	return countIn(in.ctx, in.corpus, q, texts)
}

// countIn is like Count, but a text that is refused counts 0: a search that cannot be run is no help, and no error.
func countIn(ctx context.Context, c api.Corpus, q api.Query, texts []string) ([]int64, error) {
	counts := make([]int64, len(texts))
	var accepted []string
	var places []int
	for i := range texts {
		if q.Patterns = texts[i : i+1]; q.Validate() == nil {
			accepted = append(accepted, texts[i])
			places = append(places, i)
		}
	}
	if len(accepted) == 0 {
		return counts, nil
	}
	q.Patterns = accepted
	found, err := c.Count(ctx, q)
	if _, isRefused := errors.AsType[*api.QueryError](err); isRefused {
		return counts, nil
	}
	for n, count := range found {
		counts[places[n]] = count
	}
	return counts, err
}

// finds reports whether a single search has a match once it is changed.
func (in *inquiry) finds(change api.Retry) (bool, error) {
	q := change.Apply(in.Query)
	q.Limit = 1
	counts, err := in.count(q, q.Patterns)
	return counts[0] > 0, err
}

// option words an option for a message. The value of a switch is "".
func (in *inquiry) option(name, value string) string {
	if in.Spell != nil {
		return in.Spell(name, value)
	}
	return strings.TrimSpace("--" + name + " " + value)
}
