package hint

import (
	"context"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
)

// scattered points to ranking when nothing else explains why several words were not found.
func (in *inquiry) scattered() (*api.Hint, error) {
	text, ok := in.failedAlone()
	if !ok || !in.isPlain(text) || words.CountTokens([]byte(text), 0, len(text)) < 2 {
		return nil, nil
	}
	// Tokens that only punctuation divides are one name, as in a path or in code.
	if !strings.ContainsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || fold.IsUnspaced(r) }) {
		return nil, nil
	}
	if q := (api.RankQuery{Text: text}); q.Validate() != nil {
		return nil, nil //nolint:nilerr // a search that would be refused is no help
	}
	return in.about(in.suspects, in.option("rank", "")+" looks for passages that have some of these words", api.Retry{Rank: true}), nil
}

// ClosePassage returns the best passage for a query if it has most of the words, and otherwise nil.
func ClosePassage(ctx context.Context, s api.Searcher, q api.RankQuery) (*api.Passage, error) {
	q.Limit = 1
	ranking, err := s.Rank(ctx, q)
	if err != nil || len(ranking.Passages) == 0 {
		return nil, err
	}
	dictionary, err := s.Dictionary(ctx)
	if err != nil {
		return nil, err
	}
	passage := &ranking.Passages[0]
	var sought []soughtWord
	text := fold.Loose.String(q.Text)
	for start, end := range words.Tokens([]byte(text)) {
		word, err := dictionary.Lookup(text[start:end])
		if err != nil {
			return nil, err
		}
		sought = append(sought, soughtWord{count: word.Count, isPresent: hasToken(passage, text[start:end])})
	}
	if !isClose(sought) {
		return nil, nil
	}
	return passage, nil
}

// A soughtWord is a word of a query, with its count in the corpus and whether a passage has it.
type soughtWord struct {
	count     int64
	isPresent bool
}

// isClose reports whether a passage has most of the words, and most of the rare ones too. One with "elementary",
// "my" and "dear" but no "Watson" is about something else.
func isClose(sought []soughtWord) bool {
	const rareWithin = 20 // A word is rare if it is at most so many times as common as the rarest that occurs.
	rarest := int64(math.MaxInt64 / rareWithin)
	for _, word := range sought {
		if word.count > 0 {
			rarest = min(rarest, word.count)
		}
	}
	var lead, rareLead int // The words that are present, less those that are missing.
	for _, word := range sought {
		vote := -1
		if word.isPresent {
			vote = 1
		}
		lead += vote
		if word.count <= rareWithin*rarest {
			rareLead += vote
		}
	}
	return lead > 0 && rareLead > 0
}

// hasToken reports whether a token of the query has earned a passage a share of its score.
func hasToken(p *api.Passage, token string) bool {
	return slices.ContainsFunc(p.Shares, func(share api.Share) bool {
		if strings.HasPrefix(share.Reason, "(") { // This share is for the arrangement of the words.
			return false
		}
		for start, end := range words.Tokens([]byte(share.Reason)) {
			if share.Reason[start:end] == token {
				return true
			}
		}
		return false
	})
}
