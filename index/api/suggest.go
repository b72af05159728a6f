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
	Count    int64 // never 0
	Distance int   // from what was typed, by [fuzzy.Damerau], both loosely folded
}

// SuggestOptions direct the functions Suggest and Complete.
type SuggestOptions struct {
	Limit    int      // suggestions for each text; 0 is 5
	Distance *int     // unless nil, the most edits allowed, from 0 to 3
	Globs    []string // as in Query
	Workers  int
}

// Validate returns the [*QueryError] that suggesting for texts would.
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
	return (&Query{Globs: o.Globs, Limit: int64(o.Limit), Workers: o.Workers}).Validate()
}
