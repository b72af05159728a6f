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

// ClosePassage returns the best passage for a query if it has most of the words, and otherwise nil. A rare word
// counts for more, since a passage that lacks the one telling word is about something else.
func ClosePassage(ctx context.Context, s api.Searcher, q api.RankQuery) (*api.Passage, error) {
	const enough = 0.6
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
	var all, present float64
	var missing, tokens int
	text := fold.Loose.String(q.Text)
	for start, end := range words.Tokens([]byte(text)) {
		word, err := dictionary.Lookup(text[start:end])
		if err != nil {
			return nil, err
		}
		weight := 1 / (1 + math.Log10(1+float64(word.Count)))
		all += weight
		tokens++
		if hasToken(passage, text[start:end]) {
			present += weight
		} else {
			missing++
		}
	}
	if present < enough*all || 2*missing >= tokens {
		return nil, nil
	}
	return passage, nil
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
