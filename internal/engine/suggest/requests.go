package suggest

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/matcher"
)

// Suggest is the function of that name in package index.
func Suggest(ctx context.Context, c api.Corpus, texts []string, options api.SuggestOptions) ([][]api.Suggestion, error) {
	if err := options.Validate(texts); err != nil {
		return nil, err
	}
	choice := selection{Distance: *cmp.Or(options.Distance, new(fuzzy.Plausible)), Limit: limitOf(options)}
	return newSuggester(c, counting(options)).Correct(ctx, texts, choice)
}

// DidYouMean is the function of that name in package index.
func DidYouMean(ctx context.Context, c api.Corpus, q api.Query, limit int) ([]api.Suggestion, error) {
	if err := q.Validate(); err != nil || len(q.Patterns) != 1 || limit <= 0 {
		return nil, err
	}
	typed := q.Patterns[0]
	if utf8.RuneCountInString(typed) > api.MaxSuggestLength || q.Kind == api.Regexp && regexp.QuoteMeta(typed) != typed {
		return nil, nil
	}
	q.Offset, q.Limit, q.Stats, q.Matcher, q.NoSieve = 0, 0, nil, matcher.Auto, false
	// The user did not ask for these, so long shots are left out. Each would also cost a count.
	choice := selection{Distance: fuzzy.Plausible, Limit: min(limit, api.MaxPatterns), Margin: 5}
	if len(q.Globs) > 0 {
		choice.Margin = 0 // the likeliest may not be in these documents
	}
	lists, err := newSuggester(c, q).Correct(ctx, q.Patterns, choice)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(lists[0], func(s api.Suggestion) bool { return s.Text == typed }), nil
}

// Complete is the function of that name in package index.
func Complete(ctx context.Context, c api.Corpus, prefix string, options api.SuggestOptions) ([]api.Suggestion, error) {
	if err := options.Validate([]string{prefix}); err != nil {
		return nil, err
	}
	return newSuggester(c, counting(options)).Complete(ctx, prefix, limitOf(options))
}

func limitOf(o api.SuggestOptions) int {
	const defaultLimit = 5
	return min(cmp.Or(o.Limit, defaultLimit), api.MaxPatterns)
}

// counting returns the search whose counts go with suggestions.
func counting(o api.SuggestOptions) api.Query {
	return api.Query{Loose: true, WholeWords: true, Globs: o.Globs, Workers: o.Workers}
}
