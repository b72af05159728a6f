package suggest

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
	"github.com/concord-search/concord/matcher"
)

// An Offer is another search to try, after one that has found nothing.
type Offer struct {
	api.Suggestion
	// Flag is "loose" or "letters" if the text is found only with that option added, and the count is then with it.
	Flag string
}

// Offers returns up to limit other searches for a query of one pattern, best first. It has none for a pattern that
// is too long, or for an expression that is more than plain text.
func Offers(ctx context.Context, c api.Corpus, q api.Query, limit int) ([]Offer, error) {
	if err := q.Validate(); err != nil || len(q.Patterns) != 1 || limit <= 0 {
		return nil, err
	}
	typed := q.Patterns[0]
	if utf8.RuneCountInString(typed) > api.MaxSuggestLength || q.Kind == api.Regexp && regexp.QuoteMeta(typed) != typed {
		return nil, nil
	}
	q.Offset, q.Limit = 0, 0
	q.Stats = nil
	q.Matcher, q.NoSieve = matcher.Auto, false
	// The user did not ask for suggestions, so unlikely ones are left out. Each would also cost a count.
	wanted := selection{distance: fuzzy.Plausible, limit: min(limit, api.MaxPatterns), margin: 5}
	if search.IsFiltered(&q) {
		wanted.margin = 0 // The likeliest correction may not be in these documents.
	}
	s := newSuggester(ctx, c, q, wanted)
	guesses, err := s.correct([]string{typed})
	if err != nil {
		return nil, err
	}
	offers, err := s.corrections(typed, textsOf(guesses[0]))
	if err != nil {
		return nil, err
	}
	var byLetters int64
	if mayBeFound, err := s.mayBeFoundByLetters(typed, guesses[0]); err != nil {
		return nil, err
	} else if mayBeFound {
		if byLetters, err = s.countOnlyByLetters(typed); err != nil {
			return nil, err
		}
	}
	if byLetters > 0 && (len(offers) == 0 || limit > 1) {
		offers = append(offers[:min(len(offers), limit-1)], Offer{api.Suggestion{Text: typed, Count: byLetters}, "letters"})
	}
	return offers[:min(len(offers), limit)], nil
}

// corrections returns an offer for each correction that the query finds as it is, or else under loose folding,
// as it does one that the text has only across a line end.
func (s *suggester) corrections(typed string, texts []string) (offers []Offer, _ error) {
	counts, err := s.count(s.flags, texts)
	if err != nil {
		return nil, err
	}
	var looseCounts []int64
	if q := s.flags; !q.Loose && !q.Letters {
		var missed []string
		for i, text := range texts {
			if counts[i] == 0 {
				missed = append(missed, text)
			}
		}
		q.Loose = true
		if looseCounts, err = s.count(q, missed); err != nil {
			return nil, err
		}
	}
	for i, text := range texts {
		o := Offer{Suggestion: api.Suggestion{Text: text, Count: counts[i], Distance: Distance(typed, text)}}
		if o.Count == 0 && len(looseCounts) > 0 {
			o.Count, o.Flag = looseCounts[0], "loose"
			looseCounts = looseCounts[1:]
		}
		if o.Count > 0 && (text != typed || o.Flag != "") {
			offers = append(offers, o)
		}
	}
	return offers, nil
}

// mayBeFoundByLetters reports whether a search for a text by its letters is worth its cost, which is often more than
// that of all the rest. It is given the corrections of the text.
func (s *suggester) mayBeFoundByLetters(typed string, guesses []guess) (bool, error) {
	const longestInitials = 5 // A word as short as USA may be written with a sign after each letter.
	letters := fold.Letters.String(typed)
	hasSameLetters := func(g guess) bool { return fold.Letters.String(g.text) == letters }
	switch {
	case s.flags.Edits > 0 || slices.ContainsFunc(guesses, hasSameLetters):
		return true, nil
	case !isOneWord(tokenize(typed)):
		return false, nil // Correcting a phrase begins with that search.
	case len(guesses) == 0 || guesses[0].slip > typo.CommonSlip || utf8.RuneCountInString(typed) <= longestInitials:
		return true, nil
	}
	// The word is one common mistake from another. That is taken for the cause, unless it is also two words run together.
	d, err := s.dictionary()
	if err != nil {
		return false, err
	}
	pairs, err := splits(d, typed)
	return len(pairs) > 0, err
}

// countOnlyByLetters returns the query's count under the option "letters", if that finds the text as whole words and
// loose folding does not. Letters that are found only inside other words, as "Gandalf" is in "bawling and Alf", mean nothing.
func (s *suggester) countOnlyByLetters(typed string) (int64, error) {
	q := s.flags
	if q.Letters || isMostlySigns(typed) {
		return 0, nil
	}
	if all := strings.Join(slices.Concat([]string{q.Near}, q.AlsoNear, q.And, q.Not), ""); q.Kind == api.Regexp && regexp.QuoteMeta(all) == all {
		q.Kind = api.Literal
		q.Multiline, q.NoUnicode = false, false
	}
	loose, letters, wholeWords := q, q, q
	loose.Loose = true
	letters.Letters = true
	wholeWords.Letters, wholeWords.WholeWords, wholeWords.Limit = true, true, 1
	if counts, err := s.count(wholeWords, []string{typed}); err != nil || counts[0] == 0 {
		return 0, err
	}
	if counts, err := s.count(loose, []string{typed}); err != nil || counts[0] > 0 {
		return 0, err
	}
	counts, err := s.count(letters, []string{typed})
	return counts[0], err
}
