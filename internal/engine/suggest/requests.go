package suggest

import (
	"cmp"
	"context"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/format/catalog"
)

// Suggest returns the corrections of each text, best first. It implements index.Suggest.
// A long list is quicker with the catalog of the corpus, which may be nil.
func Suggest(ctx context.Context, c api.Corpus, segments *catalog.Catalog, texts []string, options api.SuggestOptions) ([][]api.Suggestion, error) {
	if err := options.Validate(texts); err != nil {
		return nil, err
	}
	s := newSuggester(ctx, c, counting(options), selectionOf(options))
	s.catalog = segments
	if options.Keywords {
		lists := make([][]api.Suggestion, len(texts))
		return lists, fanout.Each(ctx, fanout.Workers(options.Workers), len(texts), func(_, i int) (err error) {
			lists[i], err = s.suggestKeywords(texts[i])
			return err
		})
	}
	guesses, err := s.correct(texts)
	if err != nil {
		return nil, err
	}
	lists, err := s.counted(texts, guesses)
	for i, list := range lists {
		lists[i] = list[:min(len(list), s.limit)]
	}
	return lists, err
}

// DidYouMean returns corrections of the pattern of a query. It implements index.DidYouMean.
func DidYouMean(ctx context.Context, c api.Corpus, q api.Query, limit int) (suggestions []api.Suggestion, _ error) {
	offers, err := Offers(ctx, c, q, limit)
	for _, o := range offers {
		if o.Flag == "" {
			suggestions = append(suggestions, o.Suggestion)
		}
	}
	return suggestions, err
}

// ValidateCompletion returns the [*api.QueryError] that completing a prefix would return.
func ValidateCompletion(prefix string, options api.SuggestOptions) error {
	if options.Distance != nil && *options.Distance > 1 {
		return result.Refuse("the distance of a completion must be 0 or 1")
	}
	return options.Validate([]string{prefix})
}

// Complete returns the most frequent words that start with prefix. It implements index.Complete.
func Complete(ctx context.Context, c api.Corpus, prefix string, options api.SuggestOptions) ([]api.Suggestion, error) {
	if err := ValidateCompletion(prefix, options); err != nil {
		return nil, err
	}
	return newSuggester(ctx, c, counting(options), selectionOf(options)).complete(prefix)
}

func selectionOf(o api.SuggestOptions) selection {
	const defaultLimit = 5
	return selection{distance: *cmp.Or(o.Distance, new(fuzzy.Plausible)), limit: min(cmp.Or(o.Limit, defaultLimit), api.MaxPatterns)}
}

// counting returns the query that counts the occurrences of suggestions.
func counting(o api.SuggestOptions) api.Query {
	return api.Query{Loose: true, WholeWords: true, Globs: o.Globs, Filter: o.Filter, Workers: o.Workers}
}
