// Package suggest offers the words or phrases of a corpus that a user may have meant.
//
// The dictionary proposes, and a real search confirms. So every suggestion comes with an
// exact count that is never 0, whatever the dictionary has left out or forgotten.
//
// requests.go has the entry points. correct.go shares searches among many texts, and phrase.go and edits.go
// correct one text.
package suggest

import (
	"cmp"
	"context"
	"slices"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/text/fold"
)

// A Corpus is the text to suggest from, as one kind of search sees it.
// It must be safe for concurrent use.
type Corpus interface {
	// Dictionary returns the words of the text.
	Dictionary(ctx context.Context) (*fuzzy.Dictionary, error)
	// Count returns how often the search finds each text, or 0 if it would refuse it.
	Count(ctx context.Context, texts []string) ([]int64, error)
	// Spellings yields the first limit loose matches of each phrase, as they are written.
	Spellings(ctx context.Context, phrases []string, wholeWords bool, limit int64, yield func(phrase int, text string)) error
}

// A suggester makes the suggestions for one request.
type suggester struct {
	Corpus Corpus
	// mode is the folding of the corpus's search. Texts that fold to the same are counted once.
	mode fold.Mode
	// restricted says that the search sees only some of the documents behind the dictionary.
	restricted bool
	Workers    int

	counts map[string]int64 // The keys are folded texts.
}

const (
	// spellingSample is how many occurrences of a phrase decide how it is usually spelled.
	spellingSample = 1000
	// ManyTexts is how many texts make it quicker to look for all their phrases in one pass.
	ManyTexts = 64
	// countedAtOnce keeps a batch of the longest texts within the limits of a search.
	countedAtOnce = 1 << 17
)

// candidates returns how many words to ask of the dictionary in order to offer limit.
// Under a restriction, most of them may be in other documents.
func (s *suggester) candidates(limit int) int {
	if s.restricted {
		return max(limit, 500)
	}
	return limit
}

// Complete returns the limit most frequent words that start with prefix.
func (s *suggester) Complete(ctx context.Context, prefix string, limit int) ([]api.Suggestion, error) {
	dictionary, err := s.Corpus.Dictionary(ctx)
	if err != nil {
		return nil, err
	}
	words, err := dictionary.Complete(prefix, s.candidates(limit))
	if err != nil {
		return nil, err
	}
	texts := make([]string, len(words))
	for i, word := range words {
		texts[i] = word.Text
	}
	if err := s.count(ctx, texts); err != nil {
		return nil, err
	}
	completions := s.found(prefix, texts)
	slices.SortStableFunc(completions, func(a, b api.Suggestion) int { return cmp.Compare(b.Count, a.Count) })
	return completions[:min(len(completions), limit)], nil
}

// count searches at once for those of texts that it has not counted before.
func (s *suggester) count(ctx context.Context, texts []string) error {
	if s.counts == nil {
		s.counts = map[string]int64{}
	}
	var uncounted []string
	for _, text := range texts {
		key := s.mode.String(text)
		if _, counted := s.counts[key]; !counted {
			s.counts[key] = 0
			uncounted = append(uncounted, text)
		}
	}
	for batch := range slices.Chunk(uncounted, countedAtOnce) {
		counts, err := s.Corpus.Count(ctx, batch)
		if err != nil {
			return err
		}
		for i, count := range counts {
			s.counts[s.mode.String(batch[i])] = count
		}
	}
	return nil
}

func (s *suggester) countOf(text string) int64 { return s.counts[s.mode.String(text)] }

// found returns a suggestion for each text whose count is not 0.
func (s *suggester) found(typed string, texts []string) (list []api.Suggestion) {
	for _, text := range texts {
		if count := s.countOf(text); count > 0 {
			list = append(list, api.Suggestion{Text: text, Count: count, Distance: Distance(typed, text)})
		}
	}
	return list
}
