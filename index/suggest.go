package index

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/phrase"
	"github.com/concord-search/concord/matcher"
)

// MaxSuggestLength is the most characters for which suggestions are made.
const MaxSuggestLength = 256

// spellingSample is how many occurrences of a phrase decide how it is usually spelled.
const spellingSample = 1000

// A Suggestion is text that the index holds, spelled as it most often is there.
type Suggestion struct {
	Text     string
	Count    int64 // never 0
	Distance int   // from what was typed, by [fuzzy.Damerau], both loosely folded
}

// SuggestOptions direct [Index.Suggest] and [Index.Complete].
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

// Suggest returns for each text the words or phrases that may have been meant, best first.
// A count is that of a loose search for whole words.
func (ix *Index) Suggest(ctx context.Context, texts []string, options SuggestOptions) ([][]Suggestion, error) {
	if err := options.Validate(texts); err != nil {
		return nil, err
	}
	return ix.suggest(ctx, texts, *cmp.Or(options.Distance, new(fuzzy.Plausible)), options.limit(), options.counting())
}

// DidYouMean returns up to limit other patterns for a query of one pattern, best first,
// each with the count that the query gives for it. It has none for a pattern that is
// too long, or an expression that is more than plain text.
func (ix *Index) DidYouMean(ctx context.Context, q Query, limit int) ([]Suggestion, error) {
	if err := q.Validate(); err != nil || len(q.Patterns) != 1 || limit <= 0 {
		return nil, err
	}
	typed := q.Patterns[0]
	if utf8.RuneCountInString(typed) > MaxSuggestLength || q.Kind == Regexp && regexp.QuoteMeta(typed) != typed {
		return nil, nil
	}
	q.Offset, q.Limit, q.Stats, q.Matcher, q.NoSieve = 0, 0, nil, matcher.Auto, false
	all, err := ix.suggest(ctx, q.Patterns, fuzzy.Plausible, min(limit, MaxPatterns), q)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(all[0], func(s Suggestion) bool { return s.Text == typed }), nil
}

// Complete returns the most frequent words that start with prefix, counted as by Suggest.
func (ix *Index) Complete(ctx context.Context, prefix string, options SuggestOptions) ([]Suggestion, error) {
	if err := options.Validate([]string{prefix}); err != nil {
		return nil, err
	}
	dictionary, err := ix.Dictionary(ctx)
	if err != nil {
		return nil, err
	}
	words, err := dictionary.Complete(prefix, shortList(options.limit(), options.Globs))
	if err != nil {
		return nil, err
	}
	completions := make([]Suggestion, len(words))
	for i, word := range words {
		completions[i] = Suggestion{Text: word.Text, Distance: phrase.Distance(prefix, word.Text)}
	}
	lists := [][]Suggestion{completions}
	if err := ix.countSuggestions(ctx, lists, options.counting()); err != nil {
		return nil, err
	}
	slices.SortStableFunc(lists[0], func(a, b Suggestion) int { return cmp.Compare(b.Count, a.Count) })
	return lists[0][:min(len(lists[0]), options.limit())], nil
}

// shortList allows for the words of the vocabulary that are not in the documents asked about.
func shortList(limit int, globs []string) int {
	if len(globs) > 0 {
		return max(limit, 500)
	}
	return limit
}

func (ix *Index) suggest(ctx context.Context, texts []string, distance, limit int, counting Query) ([][]Suggestion, error) {
	dictionary, err := ix.Dictionary(ctx)
	if err != nil {
		return nil, err
	}
	lists := make([][]Suggestion, len(texts))
	err = fanout.Each(ctx, fanout.Workers(counting.Workers), len(texts), func(_, i int) error {
		find := func(phrases []string, wholeWords bool) ([]fuzzy.Word, error) {
			return ix.usualSpellings(ctx, Query{
				Patterns: phrases, Loose: true, WholeWords: wholeWords, Globs: counting.Globs, Workers: counting.Workers,
			}, counting.Loose)
		}
		best, err := phrase.Correct(dictionary, find, texts[i], distance, shortList(limit, counting.Globs))
		for _, text := range best {
			lists[i] = append(lists[i], Suggestion{Text: text, Distance: phrase.Distance(texts[i], text)})
		}
		return err
	})
	if err == nil {
		err = ix.countSuggestions(ctx, lists, counting)
	}
	for i, list := range lists {
		lists[i] = list[:min(len(list), limit)]
	}
	return lists, err
}

// usualSpellings returns how each pattern of q is most often written on one line, and
// how often it occurs, as far as a sample shows. If mayRewrap is set, an occurrence
// that crosses lines counts as if it did not.
func (ix *Index) usualSpellings(ctx context.Context, q Query, mayRewrap bool) ([]fuzzy.Word, error) {
	q.Limit = spellingSample
	found, spellings := make([]fuzzy.Word, len(q.Patterns)), make([]map[string]int, len(q.Patterns))
	for m, err := range ix.Search(ctx, q) {
		if err != nil {
			return nil, err
		}
		text := m.Text
		if strings.ContainsAny(text, "\r\n\t") {
			if text = strings.Join(strings.Fields(text), " "); !mayRewrap || fold.Loose.String(text) == "" {
				continue
			}
		}
		if found[m.Pattern].Count++; spellings[m.Pattern] == nil {
			spellings[m.Pattern] = map[string]int{}
		}
		spellings[m.Pattern][text]++
	}
	for i, counts := range spellings {
		for _, text := range slices.Sorted(maps.Keys(counts)) {
			if counts[text] >= counts[found[i].Text] {
				found[i].Text = text
			}
		}
	}
	return found, nil
}

// countSuggestions searches for them all at once, and drops those that are not found.
func (ix *Index) countSuggestions(ctx context.Context, lists [][]Suggestion, q Query) error {
	numbers := map[string]int{}
	q.Patterns = nil
	for _, list := range lists {
		for _, s := range list {
			pattern := s.Text
			if q.Kind == Regexp {
				pattern = regexp.QuoteMeta(pattern)
			}
			if _, seen := numbers[s.Text]; !seen && q.validatePattern(pattern) == nil {
				numbers[s.Text], q.Patterns = len(q.Patterns), append(q.Patterns, pattern)
			}
		}
	}
	counts, err := ix.Count(ctx, q)
	if err != nil {
		return err
	}
	for i, list := range lists {
		for j := range list {
			if n, ok := numbers[list[j].Text]; ok {
				list[j].Count = counts[n]
			}
		}
		lists[i] = slices.DeleteFunc(list, func(s Suggestion) bool { return s.Count == 0 })
	}
	return nil
}
