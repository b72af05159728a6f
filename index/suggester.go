package index

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/phrase"
)

const (
	// spellingSample is how many occurrences of a phrase decide how it is usually spelled.
	spellingSample = 1000

	// manyTexts is how many make it quicker to look for all their phrases in one pass.
	manyTexts = 64
)

// A suggester backs every suggestion with a real search, so that its count is exact
// whatever the vocabulary leaves out.
type suggester struct {
	ix       *Index
	ctx      context.Context
	counting Query
	counts   map[string]int64 // by key
}

func (ix *Index) newSuggester(ctx context.Context, counting Query) *suggester {
	return &suggester{ix, ctx, counting, map[string]int64{}}
}

// key is the same for texts that the counting search cannot tell apart.
func (s *suggester) key(text string) string { return s.counting.mode().String(text) }

// shortList allows for the words of the vocabulary that are not in the documents asked about.
func shortList(limit int, globs []string) int {
	if len(globs) > 0 {
		return max(limit, 500)
	}
	return limit
}

func (s *suggester) suggest(texts []string, choose phrase.Choice) ([][]Suggestion, error) {
	dictionary, err := s.ix.Dictionary(s.ctx)
	if err != nil {
		return nil, err
	}
	limit, best, asked := choose.Limit, make([][]string, len(texts)), make([][]string, len(texts))
	choose.Limit = shortList(limit, s.counting.Globs)
	// Few of the phrases that are tried exist, and a search for each is dear. So for many
	// texts, first suppose that none does and count them all in one pass; then rank by
	// those counts; and search for spellings only where a phrase is to be offered.
	rounds := []func(text int) phrase.Finder{
		func(i int) phrase.Finder {
			return func(phrases []string, _ bool) ([]fuzzy.Word, error) {
				asked[i] = append(asked[i], phrases...)
				return nil, nil
			}
		},
		func(i int) phrase.Finder {
			if slices.ContainsFunc(asked[i], func(text string) bool { return s.counts[s.key(text)] > 0 }) {
				return s.knownCounts
			}
			return nil
		},
		func(i int) phrase.Finder {
			if len(texts) < manyTexts || slices.ContainsFunc(best[i], func(text string) bool { return slices.Contains(asked[i], text) }) {
				return s.usualSpellings
			}
			return nil
		},
	}
	if len(texts) < manyTexts {
		rounds = rounds[len(rounds)-1:]
	}
	for _, finderFor := range rounds {
		err := fanout.Each(s.ctx, fanout.Workers(s.counting.Workers), len(texts), func(_, i int) (err error) {
			if find := finderFor(i); find != nil {
				best[i], err = phrase.Correct(dictionary, find, texts[i], choose)
			}
			return err
		})
		if err == nil {
			err = s.count(slices.Concat(slices.Concat(best...), slices.Concat(asked...)))
		}
		if err != nil {
			return nil, err
		}
	}
	lists := make([][]Suggestion, len(texts))
	for i, text := range texts {
		lists[i] = s.found(text, best[i])
		lists[i] = lists[i][:min(len(lists[i]), limit)]
	}
	return lists, nil
}

// knownCounts is a phrase.Finder that leaves phrases spelled as they were asked for.
func (s *suggester) knownCounts(phrases []string, _ bool) (found []fuzzy.Word, _ error) {
	for _, text := range phrases {
		found = append(found, fuzzy.Word{Text: text, Count: min(s.counts[s.key(text)], spellingSample)})
	}
	return found, nil
}

// usualSpellings is a phrase.Finder that goes by a sample. An occurrence that crosses
// lines counts only if the search that it is for would find it written on one.
func (s *suggester) usualSpellings(phrases []string, wholeWords bool) ([]fuzzy.Word, error) {
	q := Query{
		Patterns: phrases, Loose: true, WholeWords: wholeWords || s.counting.WholeWords, Limit: spellingSample,
		Globs: s.counting.Globs, Document: s.counting.Document, Workers: s.counting.Workers,
	}
	found, spellings := make([]fuzzy.Word, len(q.Patterns)), make([]map[string]int, len(q.Patterns))
	for m, err := range s.ix.Search(s.ctx, q) {
		if err != nil {
			return nil, err
		}
		text := m.Text
		if strings.ContainsAny(text, "\r\n\t") {
			if text = strings.Join(strings.Fields(text), " "); !s.counting.Loose || fold.Loose.String(text) == "" {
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

// count searches at once for those of texts that it has not counted before.
func (s *suggester) count(texts []string) error {
	for batch := range slices.Chunk(texts, MaxBatchSize/(8*MaxSuggestLength)) {
		q, uncounted := s.counting, []string(nil)
		q.Patterns = nil
		for _, text := range batch {
			pattern := text
			if q.Kind == Regexp {
				pattern = regexp.QuoteMeta(text)
			}
			if _, counted := s.counts[s.key(text)]; !counted && q.validatePattern(pattern) == nil {
				s.counts[s.key(text)], uncounted, q.Patterns = 0, append(uncounted, text), append(q.Patterns, pattern)
			}
		}
		counts, err := s.ix.Count(s.ctx, q)
		if err != nil {
			return err
		}
		for i, count := range counts {
			s.counts[s.key(uncounted[i])] = count
		}
	}
	return nil
}

// found returns those of texts whose count is not 0.
func (s *suggester) found(typed string, texts []string) (list []Suggestion) {
	for _, text := range texts {
		if count := s.counts[s.key(text)]; count > 0 {
			list = append(list, Suggestion{text, count, phrase.Distance(typed, text)})
		}
	}
	return list
}
