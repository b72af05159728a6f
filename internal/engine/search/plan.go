package search

import (
	"errors"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/ucd"
	"github.com/concord-search/concord/matcher"
)

// allPatterns returns the patterns and then those of Near, which are searched for with them.
func (q *query) allPatterns() []string { return append(slices.Clip(q.Patterns), q.near...) }

func (q *query) compile() (scan.Plan, error) {
	plan, err := q.compilePatterns()
	if fault, ok := errors.AsType[*scan.PatternError](err); ok {
		if fault.Pattern >= len(q.Patterns) {
			fault.Pattern = -1
		}
		return nil, &api.QueryError{Pattern: fault.Pattern, Err: fault.Err}
	}
	if q.Invert {
		plan = scan.WithLines{Plan: plan}
	} else if q.Lines {
		plan = scan.WithNearbyLines{Plan: plan}
	}
	return plan, err
}

func (q *query) compilePatterns() (scan.Plan, error) {
	options, patterns := q.scanOptions(), q.allPatterns()
	switch {
	case q.Kind == api.Regexp:
		options.KeepEmpty = result.FindsLines(&q.Query) // This lets ^$ select the empty lines.
		return scan.NewExpressions(patterns, options)
	case q.Kind == api.Literal && options.Matcher == matcher.SuffixArray && options.Mode == fold.Exact:
		return newSuffixPlan(patterns, options), nil
	case q.SmartCase:
		return q.compileByCase(patterns)
	}
	return q.compileText(patterns, options)
}

// compileText plans a search for patterns that are not expressions.
func (q *query) compileText(patterns []string, options scan.Options) (scan.Plan, error) {
	if q.Kind == api.Literal {
		return scan.NewLiteral(patterns, options)
	}
	return scan.NewApproximate(patterns, q.Edits, q.Kind == api.Hamming, options)
}

func (q *query) modeFor(pattern string) fold.Mode {
	if q.SmartCase && strings.ContainsFunc(pattern, ucd.IsUpper) {
		return fold.Exact
	}
	return q.mode
}

// compileByCase plans one search for the patterns that have a capital, and one for the rest.
func (q *query) compileByCase(patterns []string) (scan.Plan, error) {
	var plans scan.Together
	for _, mode := range []fold.Mode{fold.Exact, fold.Case} {
		var part scan.Part
		var own []string
		for i, pattern := range patterns {
			if q.modeFor(pattern) == mode {
				own = append(own, pattern)
				part.Numbers = append(part.Numbers, int32(i))
			}
		}
		if own == nil {
			continue
		}
		var err error
		options := q.scanOptions()
		options.Mode = mode
		part.Plan, err = q.compileText(own, options)
		if err != nil {
			return nil, err
		}
		plans = append(plans, part)
	}
	return plans, nil
}

// filters returns the filters that the hits of one document must pass. Each has state, so
// every document needs new ones.
func (q *query) filters() (filters []scan.Filter) {
	if q.Kind == api.Approximate {
		filters = append(filters, scan.Closest(q.Edits))
	}
	if q.Longest {
		filters = append(filters, scan.Longest(q.originals))
	}
	if len(q.near) > 0 {
		const farthest = 1 << 56 // This is longer than any text, and safe to add to an offset.
		filters = append(filters, scan.Near(int32(len(q.Patterns)), len(q.near), min(q.Within, farthest)))
	}
	if result.FindsLines(&q.Query) {
		filters = []scan.Filter{scan.SelectLines(filters, q.Invert)}
	}
	if q.PerDocument > 0 {
		filters = append(filters, scan.First(q.PerDocument))
	}
	return filters
}
