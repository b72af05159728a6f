package rank

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/text/clause"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/stem"
	"github.com/concord-search/concord/internal/text/words"
)

// These constants give the worth of a match, as a share of the worth of the word that was typed.
const (
	otherFormShare  = 0.85
	correctionShare = 0.9 // This is for the likeliest correction. Each further one is worth this share of the one before.
	ideographShare  = 0.5 // This is for a single ideograph, which counts beside the pairs that it is part of.
)

const maxCorrections = 4

// Terms earn points for order by their places in the query. Terms that cover the same words as others have
// their places in ranges of their own, which start here.
const (
	bigramPlaces = 2 * clause.MaxWords
	exactPlaces  = 4 * clause.MaxWords
)

// A Plan is a query whose words have been looked up. It has each term once, and each use of one in typed.
type Plan struct {
	terms      []*term
	typed      []typedWord
	byDocument bool
}

// A typedWord is one use of a term in the query.
type typedWord struct {
	term  int
	place int // This is the word's position among the tokens of the query.
}

// A planner holds the state of one call of newPlan.
type planner struct {
	Plan
	dictionary *fuzzy.Dictionary
	forms      *stem.Finder
	numbers    map[string]int // This maps the text of each optional term to its number.
	place      int
}

// newPlan plans the ranking of passages, or of whole documents, for a valid query.
func newPlan(q api.RankQuery, d *fuzzy.Dictionary, stems *stem.Cache) (*Plan, error) {
	clauses, err := clause.Parse(q.Text)
	if err != nil {
		return nil, err
	}
	p := &planner{Plan: Plan{byDocument: q.ByDocument}, dictionary: d, numbers: map[string]int{}}
	p.forms, err = stems.Finder(d, q.Language)
	for i := 0; i < len(clauses) && err == nil; i++ {
		err = p.addClause(clauses[i])
	}
	return &p.Plan, err
}

// addClause adds a term for a clause's condition, if it has one, and one for each of its words.
func (p *planner) addClause(c clause.Clause) (err error) {
	folded := fold.Loose.Append(nil, []byte(c.Text))
	var tokens [][2]int
	for start, end := range words.Tokens(folded) {
		tokens = append(tokens, [2]int{start, end})
	}
	if c.Role != clause.Optional {
		condition := &term{text: string(folded[tokens[0][0]:tokens[len(tokens)-1][1]]), role: c.Role, senses: []sense{{}}}
		if c.IsPrefix && clause.SignsOf(folded, tokens[0][0], tokens[0][1]).Before == "" {
			condition.needles = make([]needle, 1)
			condition.needles[0], err = newNeedle(condition.text, tokens[len(tokens)-1][0]-tokens[0][0])
		} else {
			err = condition.setPhrase(c.Text)
		}
		p.terms = append(p.terms, condition)
	}
	if c.Role == clause.Excluded {
		return err
	}
	text := func(i int) string { return string(folded[tokens[i][0]:tokens[i][1]]) }
	// pairs reports whether token i and the next are two letters of one run without spaces.
	pairs := func(i int) bool {
		return i >= 0 && i+1 < len(tokens) && tokens[i][1] == tokens[i+1][0] && isUnspaced(text(i)) && isUnspaced(text(i+1))
	}
	for i := 0; i < len(tokens) && err == nil; i++ {
		switch word := text(i); {
		case isUnspaced(word):
			next := ""
			if pairs(i) {
				next = text(i + 1)
			}
			err = p.addLetter(word, next, pairs(i) || pairs(i-1))
		case c.IsPrefix && i == len(tokens)-1, c.Role == clause.Required && clause.IsStarred(folded, tokens[i][0], tokens[i][1]):
			err = p.use(word+"*", p.place, func(t *term) error { return p.fillPrefix(t, word) })
		default:
			typed := spellingIn(c.Text, word)
			err = p.use(word, p.place, func(t *term) error { return p.fillWord(t, typed, c.Role == clause.Optional) })
			if err == nil {
				err = p.addExactSpelling(word, typed, clause.SignsOf(folded, tokens[i][0], tokens[i][1]))
			}
		}
		p.place++
	}
	return err
}

func isUnspaced(token string) bool {
	first, _ := utf8.DecodeRuneInString(token)
	return fold.ClassOf(first) == fold.Unspaced
}

// spellingIn returns a folded word as it was typed in text, with the accents that stemmers need.
func spellingIn(text, word string) string {
	for start, end := range words.Tokens([]byte(text)) {
		if fold.Loose.String(text[start:end]) == word {
			return text[start:end]
		}
	}
	return word
}

// use records one use of the term that has this text. On the first use it makes the term, and calls fill with
// it.
func (p *planner) use(text string, place int, fill func(*term) error) (err error) {
	number, known := p.numbers[text]
	if !known {
		t := &term{text: text}
		number = len(p.terms)
		p.numbers[text] = number
		p.terms = append(p.terms, t)
		err = fill(t)
	}
	p.typed = append(p.typed, typedWord{number, place})
	return err
}

// addLetter adds the terms for a letter of a script without spaces. The edges of words are unknown there, so
// each two successive letters (a bigram) are a term. An ideograph means something by itself too.
func (p *planner) addLetter(letter, next string, inRun bool) error {
	fill := func(share float64, last string, forms ...string) func(*term) error {
		return func(t *term) error {
			t.forms = map[string]uint8{}
			t.uncounted = true
			t.addSense(sense{share: share}, forms...)
			for _, form := range forms {
				n, err := newNeedle(form, len(form)-len(last))
				if err != nil {
					return err
				}
				t.needles = append(t.needles, n)
			}
			return nil
		}
	}
	if next != "" {
		// A line may be wrapped between the two, which folds to a space.
		if err := p.use(letter+next, bigramPlaces+p.place, fill(1, next, letter+next, letter+" "+next)); err != nil {
			return err
		}
	}
	switch first, _ := utf8.DecodeRuneInString(letter); {
	case !inRun:
		return p.use(letter, p.place, fill(1, letter, letter))
	case unicode.Is(unicode.Han, first):
		return p.use(letter, p.place, fill(ideographShare, letter, letter))
	}
	return nil
}

func (p *planner) fillPrefix(t *term, prefix string) error {
	completions, err := p.dictionary.Complete(prefix, math.MaxInt)
	if err != nil {
		return err
	}
	t.senses = []sense{{share: 1}}
	t.uncounted = len(completions) == 0
	for _, word := range completions {
		t.senses[0].count += word.Count
	}
	return t.addNeedles(map[string]int64{prefix: 0})
}

// fillWord gives a term the forms of a word. If the index has none, and mayReplace is set, it adds the words that
// stand for it.
func (p *planner) fillWord(t *term, spelling string, mayReplace bool) error {
	t.forms = map[string]uint8{}
	forms, err := p.addWord(t, spelling, 1)
	t.uncounted = forms[t.text] == 0
	if isHangul(t.text) { // Folding takes Korean syllables apart, and few terminals put them together again.
		t.typedAs = spelling
	}
	if err != nil || t.senses[0].count > 0 || !mayReplace || !strings.ContainsFunc(spelling, unicode.IsLetter) {
		return err
	}
	var suggestions []fuzzy.Suggestion
	if !strings.ContainsFunc(spelling, unicode.IsDigit) { // A number is not taken for a mistyping of another.
		if suggestions, err = p.dictionary.Suggest(spelling, fuzzy.Plausible, maxCorrections); err != nil {
			return err
		}
	}
	longer, err := longerWords(p.dictionary, t.text, suggestions)
	if err != nil {
		return err
	} else if len(longer) > 0 {
		return t.addLongerWords(longer)
	}
	return p.addCorrections(t, suggestions)
}

func (p *planner) addCorrections(t *term, suggestions []fuzzy.Suggestion) (err error) {
	share := 1.0
	for _, s := range suggestions {
		const margin = 4 // A correction may have about one common mistake more than the likeliest has.
		if err == nil && s.Slip <= suggestions[0].Slip+margin && !strings.ContainsFunc(s.Text, fold.IsApostrophe) {
			share *= correctionShare
			t.corrections = append(t.corrections, s.Text)
			_, err = p.addWord(t, s.Text, share)
		}
	}
	return err
}

// addWord gives a term two senses: a word, and its other forms.
func (p *planner) addWord(t *term, spelling string, share float64) (forms map[string]int64, err error) {
	forms, err = p.forms.Forms(spelling)
	if err != nil {
		return nil, err
	}
	word := fold.Loose.String(spelling)
	// A Korean word that the index lacks is left to stand for all the longer words that have it.
	if forms[word] > 0 && isHangul(word) {
		if err := addParticles(p.dictionary, word, forms); err != nil {
			return nil, err
		}
	}
	total := int64(0)
	for _, count := range forms {
		total += count
	}
	t.addSense(sense{share, total}, word)
	t.addSense(sense{share * otherFormShare, total}, slices.Collect(maps.Keys(forms))...)
	if _, listed := forms[word]; !listed {
		forms[word] = 0 // The text may have the word although the dictionary does not.
	}
	return forms, t.addNeedles(forms)
}

// corrections returns the replacements for each word that the index turned out to lack.
func (p *Plan) corrections(s Statistics) (corrections []api.Correction) {
	for i, t := range p.terms {
		if len(t.corrections) > 0 && s.Occurrences[i] == 0 {
			corrections = append(corrections, api.Correction{Typed: cmp.Or(t.typedAs, t.text), Words: t.corrections})
		}
	}
	return corrections
}
