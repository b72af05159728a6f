package suggest

import (
	"cmp"
	"context"
	"regexp"
	"sync"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/search"
)

// A corpus adapts an [api.Corpus] for a suggester. It searches with the flags of one query.
type corpus struct {
	api.Corpus
	flags api.Query
	// oneAtATime serialises the searches of a Corpus that does not promise to be safe for concurrent use, such as Files.
	oneAtATime *sync.Mutex
}

func newSuggester(s api.Corpus, flags api.Query) *suggester {
	c := corpus{Corpus: s, flags: flags}
	if _, isConcurrent := s.(api.Searcher); !isConcurrent {
		c.oneAtATime = new(sync.Mutex)
	}
	return &suggester{Corpus: c, mode: search.ModeOf(&flags), restricted: len(flags.Globs) > 0, Workers: flags.Workers}
}

func (c corpus) Count(ctx context.Context, texts []string) ([]int64, error) {
	var patterns []string
	var places []int // Each pattern has its index in texts.
	q := c.flags
	q.Longest = false                         // Each candidate is counted for itself.
	q.Within = cmp.Or(q.Within, api.Touching) // Most candidates count 0, and that is no error.
	for i, text := range texts {
		if q.Kind == api.Regexp {
			text = regexp.QuoteMeta(text)
		}
		q.Patterns = []string{text}
		if q.Validate() == nil { // A short word may be too short for the edits.
			patterns = append(patterns, text)
			places = append(places, i)
		}
	}
	q.Patterns = patterns
	found, err := c.Corpus.Count(ctx, q)
	counts := make([]int64, len(texts))
	for i, count := range found {
		counts[places[i]] = count
	}
	return counts, err
}

func (c corpus) Spellings(ctx context.Context, phrases []string, wholeWords bool, limit int64, yield func(phrase int, text string)) error {
	q := api.Query{
		Patterns: phrases, Loose: true, WholeWords: wholeWords || c.flags.WholeWords, Limit: limit,
		Globs: c.flags.Globs, Document: c.flags.Document, Workers: c.flags.Workers,
	}
	if c.oneAtATime != nil {
		c.oneAtATime.Lock()
		defer c.oneAtATime.Unlock()
	}
	for m, err := range c.Search(ctx, q) {
		if err != nil {
			return err
		}
		yield(m.Pattern, m.Text)
	}
	return nil
}
