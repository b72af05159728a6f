package hint

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/grep"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/engine/suggest"
	"github.com/concord-search/concord/internal/text/fold"
)

// space finds the patterns with a space at either end, which is hard to see and seldom meant.
func (in *inquiry) space() (*api.Hint, error) {
	var patterns []int
	for _, i := range in.unmatched() {
		if trimmed := strings.TrimSpace(in.Query.Patterns[i]); trimmed != in.Query.Patterns[i] && trimmed != "" {
			patterns = append(patterns, i)
		}
	}
	if len(patterns) == 0 {
		return nil, nil
	}
	text := in.Query.Patterns[patterns[0]]
	retry := api.Retry{Text: strings.TrimSpace(text)}
	if !in.Batch && in.canSearch() { // If the space is not the only mistake, a correction says more.
		if isFound, err := in.finds(retry); !isFound {
			return nil, err
		}
	}
	return in.about(patterns, quote(text)+" has a space at one end and finds nothing; remove the space", retry), nil
}

// wellKnown is the count from which a text is taken to be spelled right, however common its neighbours are.
const wellKnown = 20

func (in *inquiry) spelling() (*api.Hint, error) {
	text, ok := in.failedAlone()
	if !ok || !in.canSearch() {
		return nil, nil
	}
	find := in.corrections
	if !in.isPlain(text) || utf8.RuneCountInString(text) > api.MaxSuggestLength {
		find = in.relaxations
	}
	retries, err := find(text)
	if len(retries) == 0 || err != nil {
		return nil, err
	}
	return in.about(in.suspects, in.didYouMean(retries), retries...), nil
}

func (in *inquiry) corrections(text string) (retries []api.Retry, _ error) {
	const mostOffers = 3
	offers, err := suggest.Offers(in.ctx, in.corpus, in.Query, mostOffers)
	if err != nil {
		return nil, err
	}
	// "whale" is no mistake for "while" just because the chosen book has no whales.
	isOtherText := func(o suggest.Offer) bool { return o.Distance > 0 }
	if q := in.Query; (search.IsFiltered(&q) || q.Document != nil || in.conditions() != nil) && slices.ContainsFunc(offers, isOtherText) {
		q = withoutConditions(q)
		q.Globs, q.Filter, q.Document = nil, api.Filter{}, nil
		q.Limit = wellKnown
		counts, err := in.count(q, []string{text})
		if err != nil {
			return nil, err
		} else if counts[0] == wellKnown {
			offers = slices.DeleteFunc(offers, isOtherText)
		}
	}
	for _, o := range offers {
		retry := api.Retry{Text: o.Text, Count: o.Count, Loose: o.Flag == "loose", Letters: o.Flag == "letters"}
		if retry.Apply(in.Query).Kind == api.Regexp {
			retry.Text = regexp.QuoteMeta(o.Text)
		}
		retries = append(retries, retry)
	}
	return retries, nil
}

// relaxations returns the first looser way of matching that finds a text which cannot be corrected.
func (in *inquiry) relaxations(text string) ([]api.Retry, error) {
	var candidates []api.Retry
	if !in.Query.Loose && !in.Query.Letters && (in.isPlain(text) || isCheapToFold(parse(text))) {
		candidates = append(candidates, api.Retry{Text: text, Loose: true})
	}
	if !in.Query.Letters && in.isPlain(text) {
		candidates = append(candidates, api.Retry{Text: text, Letters: true})
	}
	for _, retry := range candidates {
		counts, err := in.count(retry.Apply(in.Query), []string{text})
		if retry.Count = counts[0]; retry.Count > 0 || err != nil {
			return []api.Retry{retry}, err
		}
	}
	return nil, nil
}

func (in *inquiry) didYouMean(retries []api.Retry) string {
	var items []string
	for _, r := range retries {
		with := ""
		if r.Loose {
			with = " with " + in.option("loose", "")
		} else if r.Letters {
			with = " with " + in.option("letters", "")
		}
		items = append(items, fmt.Sprintf("%s (%d%s)", r.Text, r.Count, with))
	}
	return "did you mean: " + strings.Join(items, ", ")
}

// Suggestions returns the corrections among some hints that need no other option, and the hints without them.
func Suggestions(hints []api.Hint, a api.Attempt) (suggestions []api.Suggestion, rest []api.Hint) {
	for _, hint := range hints {
		if hint.Cause != api.CauseSpelling {
			rest = append(rest, hint)
			continue
		}
		var flagged []api.Retry
		for _, r := range hint.Retries {
			if r.Loose || r.Letters {
				flagged = append(flagged, r)
				continue
			}
			if a.Query.Kind == api.Regexp { // A suggestion is text, so the escapes go.
				r.Text = strings.NewReplacer(`\\`, `\`, `\`, "").Replace(r.Text)
			}
			suggestions = append(suggestions, api.Suggestion{Text: r.Text, Count: r.Count, Distance: suggest.Distance(a.Query.Patterns[0], r.Text)})
		}
		if flagged != nil {
			hint.Retries = flagged
			hint.Message = (&inquiry{Attempt: a}).didYouMean(flagged)
			rest = append(rest, hint)
		}
	}
	return suggestions, rest
}

// isPlain reports whether a pattern is only text, as an expression can be too.
func (in *inquiry) isPlain(text string) bool {
	return in.Query.Kind != api.Regexp || regexp.QuoteMeta(text) == text
}

// prefix tries the prefixes that start nothing with one edit.
func (in *inquiry) prefix() (*api.Hint, error) {
	const mostTried = 100 // One example is enough for a list.
	if in.Distance != nil && *in.Distance > 0 {
		return nil, nil
	}
	prefixes := in.unmatched()
	for _, i := range prefixes[:min(len(prefixes), mostTried)] {
		text := in.Query.Patterns[i]
		if utf8.RuneCountInString(text) < 2 { // Every word starts within an edit of one letter.
			continue
		}
		completion, err := in.completeMistyped(text)
		if err != nil {
			return nil, err
		} else if completion != "" {
			message := fmt.Sprintf("nothing starts with %s; %s finds %s", quote(text), in.option("distance", "1"), completion)
			return in.about([]int{i}, message, api.Retry{Distance: 1}), nil
		}
	}
	return nil, nil
}

// completeMistyped returns the first completion that one edit allows, or "".
func (in *inquiry) completeMistyped(prefix string) (string, error) {
	if in.Dictionary != nil {
		completions, err := in.Dictionary.CompleteMistyped(prefix, 1)
		if len(completions) == 0 {
			return "", err
		}
		return completions[0].Text, err
	}
	options := api.SuggestOptions{Limit: 1, Distance: new(1), Globs: in.Query.Globs, Filter: in.Query.Filter, Workers: in.Query.Workers}
	completions, err := suggest.Complete(in.ctx, in.corpus, prefix, options)
	if len(completions) == 0 {
		return "", err
	}
	return completions[0].Text, err
}

// commoner looks for a near spelling of a word that was found, in case the text has the same mistake as the pattern.
func (in *inquiry) commoner() (*api.Hint, error) {
	const (
		ratio      = 50
		shortest   = 4 // Nearly every shorter word has a common neighbour.
		candidates = 3
	)
	if !in.Thorough || in.Batch || in.total == 0 || in.total >= wellKnown || in.Query.Kind != api.Literal {
		return nil, nil
	}
	text := in.Query.Patterns[0]
	if utf8.RuneCountInString(text) < shortest || strings.ContainsFunc(text, unicode.IsSpace) {
		return nil, nil
	}
	if files, ok := in.corpus.(*grep.Files); ok && (!files.Repeatable() || !AreSmall(files.Documents(in.ctx, nil, api.Filter{}))) {
		return nil, nil
	}
	dictionary, err := in.corpus.Dictionary(in.ctx)
	if err != nil {
		return nil, err
	}
	typed, err := dictionary.Lookup(text)
	if err != nil || typed.Count == 0 || typed.Count >= wellKnown {
		return nil, err
	}
	near, err := dictionary.Suggest(text, fuzzy.Plausible, candidates)
	at := slices.IndexFunc(near, func(s fuzzy.Suggestion) bool {
		return s.Count >= ratio*max(typed.Count, in.total) && isSlip(text, s.Text)
	})
	if at < 0 {
		return nil, err
	}
	counts, err := in.count(in.Query, []string{near[at].Text})
	if counts[0] < ratio*in.total {
		return nil, err
	}
	retry := api.Retry{Text: near[at].Text, Count: counts[0]}
	return &api.Hint{Message: fmt.Sprintf("%s is far commoner (%d)", retry.Text, retry.Count), Retries: []api.Retry{retry}}, err
}

// isSlip reports whether a word is near enough to another to be a misspelling of it, and is not just that word with
// an ending or a prefix.
func isSlip(typed, meant string) bool {
	const longWord = 8
	typed, meant = fold.Loose.String(typed), fold.Loose.String(meant)
	if rest, ok := strings.CutPrefix(typed, meant); ok && !strings.HasSuffix(meant, rest) || strings.HasSuffix(typed, meant) {
		return false
	}
	edits := fuzzy.Damerau(typed, meant)
	return edits == 1 || edits == 2 && utf8.RuneCountInString(typed) >= longWord
}
