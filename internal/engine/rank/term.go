package rank

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/clause"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
	"github.com/concord-search/concord/matcher"
)

// A term is something that a query looks for: a word in all its forms, any word with some prefix,
// two letters of a script without spaces, or a phrase.
type term struct {
	text string // The text is loosely folded.
	role clause.Role

	senses []sense          // The first sense is the word as it was typed.
	forms  map[string]uint8 // This maps each folded form to its sense. It is nil for a prefix or a phrase.
	// uncounted is set if the dictionary does not say how often the first sense occurs.
	uncounted   bool
	typedAs     string         // If it is set, messages show this and not the text.
	corrections []string       // These stand for a word that the dictionary lacks.
	exact       *exactSpelling // Unless this is nil, a hit must have its accents and signs.

	needles []needle // Every form starts with one of the needles.
	phrase  *phrase  // A phrase has this in place of needles.
}

// A sense is a group of a term's forms that are all worth the same.
type sense struct {
	share float64 // The forms earn this share of the points that their rarity is worth.
	count int64   // This is how often the word occurs, in all its forms.
}

// A needle is a string to look for in folded text. Where it starts a word, that word is looked up among the forms.
type needle struct {
	text     string
	matcher  matcher.Matcher
	lastWord int // This is the offset in text of the last token.
}

func newNeedle(text string, lastWord int) (needle, error) {
	m, err := matcher.New(matcher.Auto, []byte(text))
	return needle{text, m, lastWord}, err
}

// addSense adds a sense to the term, and gives it those of the forms that have no sense yet.
func (t *term) addSense(s sense, forms ...string) {
	for _, form := range forms {
		if _, taken := t.forms[form]; !taken {
			t.forms[form] = uint8(len(t.senses))
		}
	}
	t.senses = append(t.senses, s)
}

// addNeedles makes needles for the forms of one word. Each costs a pass over the text, so many
// forms are cut short until a few prefixes cover them all.
func (t *term) addNeedles(forms map[string]int64) error {
	const maxNeedles = 3
	prefixes := slices.Sorted(maps.Keys(forms))
	for {
		prefixes = withoutExtensions(prefixes)
		longest := len(slices.MaxFunc(prefixes, func(a, b string) int { return len(a) - len(b) }))
		if len(prefixes) <= maxNeedles || longest <= utf8.UTFMax {
			break
		}
		for i, prefix := range prefixes {
			if _, size := utf8.DecodeLastRuneInString(prefix); len(prefix) == longest {
				prefixes[i] = prefix[:longest-size]
			}
		}
	}
	for _, n := range t.needles {
		prefixes = append(prefixes, n.text)
	}
	t.needles = t.needles[:0]
	for _, prefix := range withoutExtensions(prefixes) {
		n, err := newNeedle(prefix, 0)
		if err != nil {
			return err
		}
		t.needles = append(t.needles, n)
	}
	return nil
}

// withoutExtensions sorts texts, and drops each that starts with another.
func withoutExtensions(texts []string) []string {
	slices.Sort(texts)
	kept := texts[:0]
	for _, text := range texts {
		if len(kept) == 0 || !strings.HasPrefix(text, kept[len(kept)-1]) {
			kept = append(kept, text)
		}
	}
	return kept
}

// candidates returns the blocks in which the term may start.
func (t *term) candidates(s sieve.Sieve) (sieve.Blocks, error) {
	if t.phrase != nil {
		return t.phrase.head.Candidates(s)
	}
	all := s.None()
	for _, n := range t.needles {
		blocks, err := s.Admit(sieve.NewProbe([]byte(n.text), fold.Loose))
		if err != nil {
			return nil, err
		}
		all.Or(blocks)
	}
	return all, nil
}

// hasSeveralTokens reports whether a hit of the term may be longer than one token.
func (t *term) hasSeveralTokens() bool {
	return slices.ContainsFunc(t.needles, func(n needle) bool { return n.lastWord > 0 })
}

// firstTokens returns the tokens with which a hit may start, or else prefixes of all of those.
func (t *term) firstTokens() (tokens [][]byte, arePrefixes bool) {
	texts := slices.Collect(maps.Keys(t.forms))
	if t.forms == nil {
		for _, n := range t.needles {
			texts = append(texts, n.text)
		}
	}
	for _, text := range texts {
		if text != "" {
			tokens = append(tokens, []byte(text[:words.TokenEnd([]byte(text), 0)]))
		}
	}
	slices.SortFunc(tokens, bytes.Compare)
	return slices.CompactFunc(tokens, bytes.Equal), t.forms == nil
}
