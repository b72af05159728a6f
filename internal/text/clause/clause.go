// Package clause parses a ranked query into its words, phrases and operators.
package clause

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
	"github.com/concord-search/concord/matcher"
)

// The limits of a query.
const (
	MaxWords      = 1000
	MaxConditions = 16
)

// A Role says whether a passage may, must or must not hold a clause.
type Role uint8

// The roles.
const (
	Optional Role = iota
	Required
	Excluded
)

// A Clause is a quoted phrase, or what stands between two spaces, without its operators.
type Clause struct {
	Text     string
	Role     Role
	IsPrefix bool // Its last word ends in a star.
}

// Parse returns the clauses of a query, or an error if nothing can be ranked by it.
func Parse(text string) (clauses []Clause, _ error) {
	if text == "" {
		return nil, matcher.ErrEmptyPattern
	}
	var wanted, conditions int
	for text != "" {
		var c Clause
		c, text = cutClause(text)
		count := countWords(c.Text)
		if count == 0 {
			continue
		}
		clauses = append(clauses, c)
		if c.Role != Excluded {
			wanted += count
		}
		if c.Role != Optional {
			conditions++
		}
	}
	switch {
	case wanted == 0:
		return nil, errors.New("the query has no word to look for")
	case wanted > MaxWords:
		return nil, fmt.Errorf("the query has %d words; the limit for ranking is 1,000", wanted)
	case conditions > MaxConditions:
		return nil, fmt.Errorf("the query requires or excludes %d words and phrases; the limit is %d", conditions, MaxConditions)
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
func cutClause(text string) (c Clause, rest string) {
	text = strings.TrimLeftFunc(text, unicode.IsSpace)
	if len(text) > 1 && (text[0] == '+' || text[0] == '-') {
		_, _, quoted := cutPhrase(text[1:])
		if next, _ := utf8.DecodeRuneInString(text[1:]); quoted || fold.IsWordRune(next) || startsWithSign(text[1:]) {
			c.Role = Required
			if text[0] == '-' {
				c.Role = Excluded
			}
			text = text[1:]
		}
	}
	if phrase, rest, ok := cutPhrase(text); ok {
		return Clause{Text: phrase, Role: max(c.Role, Required)}, rest
	}
	end := len(text)
	for at, r := range text {
		if before, _ := utf8.DecodeLastRuneInString(text[:at]); unicode.IsSpace(r) || at > 0 && opensPhrase(before, text[at:]) {
			end = at
			break
		}
	}
	c.Text = text[:end]
	lastWord := strings.TrimRightFunc(c.Text, func(r rune) bool { return !fold.IsWordRune(r) })
	// A word between two stars is emphasis, pasted from somewhere.
	c.IsPrefix = strings.HasPrefix(c.Text[len(lastWord):], "*") && c.Text[0] != '*'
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

// WithoutOperators returns a query that has the same words as a text, all of them optional.
func WithoutOperators(text string) string {
	return strings.Map(func(r rune) rune {
		if fold.IsWordRune(r) || fold.IsInvisible(r) {
			return r
		}
		return ' '
	}, text)
}
