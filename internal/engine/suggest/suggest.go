// Package suggest offers the words or phrases of a corpus that a user may have meant.
//
// The dictionary proposes, and a real search confirms. So every suggestion comes with an
// exact count that is never 0, whatever the dictionary has left out or forgotten.
//
// requests.go has the entry points, and searches.go all that is asked of the corpus. A text is corrected as a word
// (word.go), as a phrase (phrase.go) or as keywords (keywords.go).
// Each gives guesses with their costs (guess.go), of which the cheapest are offered.
package suggest

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/text/fold"
)

// A suggester makes the suggestions for one request. It is safe for concurrent use.
type suggester struct {
	ctx     context.Context
	corpus  api.Corpus
	catalog *catalog.Catalog // This is that of the corpus, or nil if it is not at hand.
	flags   api.Query        // Suggestions are counted by this query, and come from its documents.
	selection

	dictionary func() (*fuzzy.Dictionary, error)
	// isIndexed says that a search is cheap. Any other corpus is read whole by each search, and runs one at a time.
	isIndexed  bool
	oneAtATime sync.Mutex
}

// A selection says which corrections are wanted.
type selection struct {
	distance int // This is the most edits, or fuzzy.Plausible.
	limit    int
	margin   float64 // Unless it is 0, this is how much less likely than the first the others may be, as a logarithm.
}

func newSuggester(ctx context.Context, corpus api.Corpus, flags api.Query, wanted selection) *suggester {
	s := &suggester{ctx: ctx, corpus: corpus, flags: flags, selection: wanted}
	_, s.isIndexed = corpus.(api.Searcher)
	s.dictionary = sync.OnceValues(func() (*fuzzy.Dictionary, error) {
		if !s.isIndexed { // Making the dictionary reads the text, as a search does.
			s.oneAtATime.Lock()
			defer s.oneAtATime.Unlock()
		}
		return corpus.Dictionary(ctx)
	})
	return s
}

// candidates returns how many words to ask of the dictionary. If the request is restricted to some
// documents, most of them may be in others.
func (s *suggester) candidates() int {
	if search.IsFiltered(&s.flags) {
		return max(s.limit, 500)
	}
	return s.limit
}

// correct returns, for each text, what may have been meant, best first.
func (s *suggester) correct(texts []string) ([][]guess, error) {
	guesses := make([][]guess, len(texts))
	err := fanout.Each(s.ctx, fanout.Workers(s.flags.Workers), len(texts), func(_, i int) (err error) {
		switch tokens := tokenize(texts[i]); {
		case fold.Loose.String(texts[i]) == "":
		case isOneWord(tokens):
			guesses[i], err = s.correctWord(texts[i])
		default:
			guesses[i], err = s.correctPhrase(tokens)
		}
		return err
	})
	if err == nil {
		err = s.confirmSplits(guesses)
	}
	for i := range guesses {
		guesses[i] = s.choose(texts[i], guesses[i])
	}
	return guesses, err
}

// choose returns the best of the guesses for a text, each once.
func (s *suggester) choose(typed string, guesses []guess) (chosen []guess) {
	margin := cmp.Or(s.margin, math.Inf(1))
	slices.SortStableFunc(guesses, byCost)
	for _, g := range guesses {
		if len(chosen) == s.candidates() {
			break
		}
		isLikely := g.slip == 0 || g.cost <= guesses[0].cost+margin
		isNear := s.distance == fuzzy.Plausible || Distance(typed, g.text) <= s.distance
		if isLikely && isNear && !slices.ContainsFunc(chosen, func(other guess) bool { return other.text == g.text }) {
			chosen = append(chosen, g)
		}
	}
	return chosen
}

// counted returns, for each text, a suggestion for each of its guesses that a loose search for whole words finds.
func (s *suggester) counted(texts []string, guesses [][]guess) ([][]api.Suggestion, error) {
	var uncounted []string
	for _, list := range guesses {
		for _, g := range list {
			if g.count == 0 {
				uncounted = append(uncounted, g.text)
			}
		}
	}
	counts, err := s.count(s.flags, uncounted)
	if err != nil {
		return nil, err
	}
	lists := make([][]api.Suggestion, len(texts))
	for i, typed := range texts {
		for _, g := range guesses[i] {
			if g.count == 0 {
				g.count, counts = counts[0], counts[1:]
			}
			if g.count > 0 {
				lists[i] = append(lists[i], api.Suggestion{Text: g.text, Count: g.count, Distance: Distance(typed, g.text)})
			}
		}
	}
	return lists, nil
}
