package index

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/phrase"
	"github.com/concord-search/concord/internal/suggest"
	"github.com/concord-search/concord/matcher"
)

// MaxSuggestLength is the most characters for which suggestions are made.
const MaxSuggestLength = 256

// A Suggestion is text that the index holds, spelled as it most often is there.
type Suggestion struct {
	Text     string
	Count    int64 // never 0
	Distance int   // from what was typed, by [fuzzy.Damerau], both loosely folded
}

// SuggestOptions direct [Suggest] and [Complete].
type SuggestOptions struct {
	Limit    int      // suggestions for each text; 0 is 5
	Distance *int     // unless nil, the most edits allowed, from 0 to 3
	Globs    []string // as in Query
	Workers  int
}

func (o SuggestOptions) limit() int { return min(cmp.Or(o.Limit, 5), MaxPatterns) }

// counting is the search whose counts go with suggestions.
func (o SuggestOptions) counting() Query {
	return Query{Loose: true, WholeWords: true, Globs: o.Globs, Workers: o.Workers}
}

// Validate returns the [*QueryError] that suggesting for texts would.
func (o SuggestOptions) Validate(texts []string) error {
	for i, text := range texts {
		if text == "" {
			return &QueryError{i, matcher.ErrEmptyPattern}
		} else if n := utf8.RuneCountInString(text); n > MaxSuggestLength {
			return &QueryError{i, fmt.Errorf("the text has %d characters; the limit for suggestions is %d", n, MaxSuggestLength)}
		}
	}
	if o.Distance != nil && (*o.Distance < 0 || *o.Distance > 3) {
		return refuse("the distance must be from 0 to 3")
	}
	q := o.counting()
	q.Limit = int64(o.Limit)
	return q.Validate()
}

// Suggest is the function [Suggest] over this index.
func (ix *Index) Suggest(ctx context.Context, texts []string, options SuggestOptions) ([][]Suggestion, error) {
	return Suggest(ctx, ix, texts, options)
}

// DidYouMean is the function [DidYouMean] over this index.
func (ix *Index) DidYouMean(ctx context.Context, q Query, limit int) ([]Suggestion, error) {
	if err := ix.checkOpen(); err != nil {
		return nil, err
	}
	return DidYouMean(ctx, ix, q, limit)
}

// Complete is the function [Complete] over this index.
func (ix *Index) Complete(ctx context.Context, prefix string, options SuggestOptions) ([]Suggestion, error) {
	return Complete(ctx, ix, prefix, options)
}

func newSuggestions(list []suggest.Suggestion) (suggestions []Suggestion) {
	for _, s := range list {
		suggestions = append(suggestions, Suggestion(s))
	}
	return suggestions
}

// Suggest returns for each text the words or phrases that may have been meant, best first.
// A count is that of a loose search for whole words.
func Suggest(ctx context.Context, s Corpus, texts []string, options SuggestOptions) ([][]Suggestion, error) {
	if err := options.Validate(texts); err != nil {
		return nil, err
	}
	choice := phrase.Choice{Distance: *cmp.Or(options.Distance, new(fuzzy.Plausible)), Limit: options.limit()}
	lists, err := newSuggester(s, options.counting()).Correct(ctx, texts, choice)
	if err != nil {
		return nil, err
	}
	all := make([][]Suggestion, len(lists))
	for i, list := range lists {
		all[i] = newSuggestions(list)
	}
	return all, nil
}

// DidYouMean returns up to limit other patterns for a query of one pattern, best first,
// each with the count that the query gives for it. It has none for a pattern that is
// too long, or an expression that is more than plain text.
func DidYouMean(ctx context.Context, s Corpus, q Query, limit int) ([]Suggestion, error) {
	if err := q.Validate(); err != nil || len(q.Patterns) != 1 || limit <= 0 {
		return nil, err
	}
	typed := q.Patterns[0]
	if utf8.RuneCountInString(typed) > MaxSuggestLength || q.Kind == Regexp && regexp.QuoteMeta(typed) != typed {
		return nil, nil
	}
	q.Offset, q.Limit, q.Stats, q.Matcher, q.NoSieve = 0, 0, nil, matcher.Auto, false
	// The user did not ask for these, so long shots are left out. Each would also cost a count.
	choice := phrase.Choice{Distance: fuzzy.Plausible, Limit: min(limit, MaxPatterns), Margin: 5}
	if len(q.Globs) > 0 {
		choice.Margin = 0 // the likeliest may not be in these documents
	}
	lists, err := newSuggester(s, q).Correct(ctx, q.Patterns, choice)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(newSuggestions(lists[0]), func(s Suggestion) bool { return s.Text == typed }), nil
}

// Complete returns the most frequent words that start with prefix, counted as by [Suggest].
func Complete(ctx context.Context, s Corpus, prefix string, options SuggestOptions) ([]Suggestion, error) {
	if err := options.Validate([]string{prefix}); err != nil {
		return nil, err
	}
	words, err := newSuggester(s, options.counting()).Complete(ctx, prefix, options.limit())
	return newSuggestions(words), err
}
