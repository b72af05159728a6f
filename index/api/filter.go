package api

import (
	"errors"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/text/fold"
)

// A Filter chooses documents by what they state about themselves. The zero Filter admits every document.
//
// A text matches if the author, or the title, has it anywhere under [Query.Loose]. So "bronte" matches
// "Charlotte Brontë". A document must match one text of each list that has any.
type Filter struct{ Authors, Titles []string }

// IsZero reports whether the filter admits every document.
func (f Filter) IsZero() bool { return len(f.Authors)+len(f.Titles) == 0 }

// Admits reports whether the filter admits a document with this title and this author, either of which may be "".
func (f Filter) Admits(title, author string) bool {
	return hasAny(title, f.Titles) && hasAny(author, f.Authors)
}

func hasAny(stated string, texts []string) bool {
	if len(texts) == 0 || stated == "" {
		return len(texts) == 0
	}
	stated = fold.Loose.String(stated)
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(stated, fold.Loose.String(text)) })
}

func (f Filter) validate() error {
	for _, text := range slices.Concat(f.Authors, f.Titles) {
		if len(text) > MaxPatternSize {
			return errTooLong(text)
		} else if strings.TrimSpace(fold.Loose.String(text)) == "" {
			return errors.New("an author or a title to choose documents by is empty")
		}
	}
	return nil
}
