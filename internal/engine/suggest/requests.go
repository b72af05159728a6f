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

// Suggest returns the corrections of each text, best first. It implements index.Suggest.
func Suggest(ctx context.Context, c api.Corpus, texts []string, options api.SuggestOptions) ([][]api.Suggestion, error) {
	if err := options.Validate(texts); err != nil {
		return nil, err
	}
	choice := selection{Distance: *cmp.Or(options.Distance, new(fuzzy.Plausible)), Limit: limitOf(options)}
	return newSuggester(c, counting(options)).Correct(ctx, texts, choice)
}

// DidYouMean returns corrections of the pattern of a query. It implements index.DidYouMean.
func DidYouMean(ctx context.Context, c api.Corpus, q api.Query, limit int) ([]api.Suggestion, error) {
	if err := q.Validate(); err != nil || len(q.Patterns) != 1 || limit <= 0 {
		return nil, err
	}
	typed := q.Patterns[0]
	if utf8.RuneCountInString(typed) > api.MaxSuggestLength || q.Kind == api.Regexp && regexp.QuoteMeta(typed) != typed {
		return nil, nil
	}
	q.Offset, q.Limit = 0, 0
	q.Stats = nil
	q.Matcher, q.NoSieve = matcher.Auto, false
	// The user did not ask for suggestions, so unlikely ones are left out. Each would also cost a count.
	choice := selection{Distance: fuzzy.Plausible, Limit: min(limit, api.MaxPatterns), Margin: 5}
	if len(q.Globs) > 0 {
		choice.Margin = 0 // The likeliest correction may not be in these documents.
	}
	lists, err := newSuggester(c, q).Correct(ctx, q.Patterns, choice)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(lists[0], func(s api.Suggestion) bool { return s.Text == typed }), nil
}

// Complete returns the most frequent words that start with prefix. It implements index.Complete.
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

// counting returns the query that counts the occurrences of suggestions.
func counting(o api.SuggestOptions) api.Query {
	return api.Query{Loose: true, WholeWords: true, Globs: o.Globs, Workers: o.Workers}
}
