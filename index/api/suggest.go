package api

import (
	"fmt"
	"unicode/utf8"

	"github.com/concord-search/concord/matcher"
)

// MaxSuggestLength is the most characters for which suggestions are made.
const MaxSuggestLength = 256

// A Suggestion is text that the index holds, spelled as it most often is there.
type Suggestion struct {
	Text     string
	Count    int64 // How often the text occurs, which is never 0.
	Distance int   // The [fuzzy.Damerau] distance from what was typed, with both loosely folded.
}

// SuggestOptions direct the functions Suggest and Complete of package index.
type SuggestOptions struct {
	Limit    int      // The most suggestions for each text. 0 means 5.
	Distance *int     // Unless it is nil, the most edits allowed, from 0 to 3. A completion allows 0 or 1, and nil means 0.
	Globs    []string // They restrict the documents, as [Query.Globs] does.
	Filter   Filter   // So does this.
	Workers  int

	// Keywords takes each text for words that need not stand together, as those of a [RankQuery] do. They are
	// corrected in the light of each other, and a suggestion has the count of its rarest word.
	Keywords bool
}

// Validate returns the [*QueryError] that suggesting for texts would return.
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
	return (&Query{Globs: o.Globs, Filter: o.Filter, Limit: int64(o.Limit), Workers: o.Workers}).Validate()
}
