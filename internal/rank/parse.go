package rank

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/search"
	"github.com/concord-search/concord/internal/words"
	"github.com/concord-search/concord/matcher"
)

// The limits of a query.
const (
	maxWords      = 1000
	maxConditions = 16
)

// A role says whether a passage must have something.
type role uint8

const (
	optional role = iota
	required
	excluded
)

// A clause is a quoted phrase, or what stands between two spaces, without its operators.
type clause struct {
	text   string
	role   role
	prefix bool // its last word ends in a star
}

// Validate returns an error if text cannot be ranked by.
func Validate(text string) error {
	_, err := parse(text)
	return err
}

func parse(text string) (clauses []clause, _ error) {
	if text == "" {
		return nil, matcher.ErrEmptyPattern
	} else if len(text) > search.MaxPatternSize {
		return nil, fmt.Errorf("the pattern has %d bytes; the limit is 64 KiB", len(text))
	}
	var wanted, conditions int
	for text != "" {
		var c clause
		c, text = cutClause(text)
		count := countWords(c.text)
		if count == 0 {
			continue
		}
		clauses = append(clauses, c)
		if c.role != excluded {
			wanted += count
		}
		if c.role != optional {
			conditions++
		}
	}
	switch {
	case wanted == 0:
		return nil, errors.New("the query has no word to look for")
	case wanted > maxWords:
		return nil, fmt.Errorf("the query has %d words; the limit for ranking is 1,000", wanted)
	case conditions > maxConditions:
		return nil, fmt.Errorf("the query requires or excludes %d words and phrases; the limit is %d", conditions, maxConditions)
	}
	return clauses, nil
}

func countWords(text string) int {
	folded := fold.Letters.Append(nil, []byte(text))
	if !strings.ContainsFunc(string(folded), func(r rune) bool { return fold.ClassOf(r) != fold.Mark }) {
		return 0
	}
	folded = fold.Loose.Append(folded[:0], []byte(text))
	return words.CountTokens(folded, 0, len(folded))
}

// cutClause takes the first clause off text. A sign is an operator only just before a word or a
// phrase, and a quotation mark only if another closes it.
func cutClause(text string) (c clause, rest string) {
	text = strings.TrimLeftFunc(text, unicode.IsSpace)
	if len(text) > 1 && (text[0] == '+' || text[0] == '-') {
		_, _, quoted := cutPhrase(text[1:])
		if next, _ := utf8.DecodeRuneInString(text[1:]); quoted || fold.IsWordRune(next) {
			c.role = required
			if text[0] == '-' {
				c.role = excluded
			}
			text = text[1:]
		}
	}
	if phrase, rest, ok := cutPhrase(text); ok {
		return clause{text: phrase, role: max(c.role, required)}, rest
	}
	end := len(text)
	for at, r := range text {
		if before, _ := utf8.DecodeLastRuneInString(text[:at]); unicode.IsSpace(r) || at > 0 && opensPhrase(before, text[at:]) {
			end = at
			break
		}
	}
	c.text = text[:end]
	lastWord := strings.TrimRightFunc(c.text, func(r rune) bool { return !fold.IsWordRune(r) })
	// A word between two stars is emphasis, pasted from somewhere.
	c.prefix = strings.HasPrefix(c.text[len(lastWord):], "*") && c.text[0] != '*'
	return c, text[end:]
}

// opensPhrase reports whether text starts with a phrase, though no space comes before it. Straight
// after a word, a quotation mark is likelier to close something, or to mean inches.
func opensPhrase(before rune, text string) bool {
	_, _, ok := cutPhrase(text)
	return ok && fold.ClassOf(before) != fold.Spaced
}

// cutPhrase takes a quoted phrase off the start of text. Curly quotes count, since many keyboards
// put them in for straight ones.
func cutPhrase(text string) (phrase, rest string, ok bool) {
	const opening, closing = `"“„«`, `"”“»`
	first, size := utf8.DecodeRuneInString(text)
	if !strings.ContainsRune(opening, first) {
		return "", "", false
	}
	end := strings.IndexAny(text[size:], closing)
	if end < 0 {
		return "", "", false
	}
	_, closingSize := utf8.DecodeRuneInString(text[size+end:])
	return text[size : size+end], text[size+end+closingSize:], true
}
