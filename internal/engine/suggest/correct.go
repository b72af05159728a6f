package suggest

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/text/fold"
)

// A correction holds the state of one call of Correct.
type correction struct {
	*suggester
	ctx        context.Context
	dictionary *fuzzy.Dictionary
	texts      []string
	choice     selection

	best  [][]string // These are the corrections of each text so far.
	tried [][]string // These are the phrases that each text asked for, before any search.
}

// Correct returns, for each text, the words or phrases that may have been meant, best first.
func (s *suggester) Correct(ctx context.Context, texts []string, choice selection) ([][]api.Suggestion, error) {
	dictionary, err := s.Corpus.Dictionary(ctx)
	if err != nil {
		return nil, err
	}
	limit := choice.Limit
	choice.Limit = s.candidates(limit)
	c := &correction{s, ctx, dictionary, texts, choice, make([][]string, len(texts)), make([][]string, len(texts))}
	if len(texts) < ManyTexts {
		err = c.round(func(int) phraseFinder { return c.usualSpellings })
	} else {
		err = c.sharingSearches()
	}
	if err != nil {
		return nil, err
	}
	lists := make([][]api.Suggestion, len(texts))
	for i, text := range texts {
		lists[i] = s.found(text, c.best[i])
		lists[i] = lists[i][:min(len(lists[i]), limit)]
	}
	return lists, nil
}

// sharingSearches corrects many texts with few searches. A search for the phrases of each
// text would be slow, and few of those phrases exist.
func (c *correction) sharingSearches() error {
	// First suppose that no phrase exists. The round counts all the phrases that were tried in one pass.
	err := c.round(func(i int) phraseFinder {
		return func(phrases []string, _ bool) ([]fuzzy.Word, error) {
			c.tried[i] = append(c.tried[i], phrases...)
			return nil, nil
		}
	})
	if err != nil {
		return err
	}
	// Where some phrases do exist, rank again with their counts.
	err = c.round(func(i int) phraseFinder {
		if slices.ContainsFunc(c.tried[i], func(text string) bool { return c.countOf(text) > 0 }) {
			return c.knownCounts
		}
		return nil
	})
	if err != nil {
		return err
	}
	// Look up the usual spelling only where a phrase is to be offered.
	return c.round(func(i int) phraseFinder {
		if slices.ContainsFunc(c.best[i], func(text string) bool { return slices.Contains(c.tried[i], text) }) {
			return c.usualSpellings
		}
		return nil
	})
}

// round corrects each text for which finderFor returns a phraseFinder, and then counts all the candidates.
func (c *correction) round(finderFor func(text int) phraseFinder) error {
	err := fanout.Each(c.ctx, fanout.Workers(c.Workers), len(c.texts), func(_, i int) (err error) {
		if find := finderFor(i); find != nil {
			c.best[i], err = correctText(c.dictionary, find, c.texts[i], c.choice)
		}
		return err
	})
	if err != nil {
		return err
	}
	return c.count(c.ctx, slices.Concat(slices.Concat(c.best...), slices.Concat(c.tried...)))
}

// knownCounts is a phraseFinder that searches nothing, and leaves phrases as they were typed.
func (c *correction) knownCounts(phrases []string, _ bool) (found []fuzzy.Word, _ error) {
	for _, text := range phrases {
		found = append(found, fuzzy.Word{Text: text, Count: min(c.countOf(text), spellingSample)})
	}
	return found, nil
}

// usualSpellings is a phraseFinder that goes by a sample of the occurrences. A suggestion
// is one line, so an occurrence that is wrapped counts only if the search ignores wrapping.
func (c *correction) usualSpellings(phrases []string, wholeWords bool) ([]fuzzy.Word, error) {
	found, spellings := make([]fuzzy.Word, len(phrases)), make([]map[string]int, len(phrases))
	err := c.Corpus.Spellings(c.ctx, phrases, wholeWords, spellingSample, func(i int, text string) {
		if strings.ContainsAny(text, "\r\n\t") {
			text = strings.Join(strings.Fields(text), " ")
			if c.mode < fold.Loose || fold.Loose.String(text) == "" {
				return
			}
		}
		if spellings[i] == nil {
			spellings[i] = map[string]int{}
		}
		found[i].Count++
		spellings[i][text]++
	})
	for i, counts := range spellings {
		for _, text := range slices.Sorted(maps.Keys(counts)) {
			if counts[text] >= counts[found[i].Text] {
				found[i].Text = text
			}
		}
	}
	return found, err
}
