package suggest

import (
	"cmp"
	"math"
	"slices"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
)

// A phraseFinder searches loosely for phrases. It returns the usual spelling of each and how
// often it occurs, which may be 0.
type phraseFinder func(phrases []string, wholeWords bool) ([]fuzzy.Word, error)

// Distance returns the Damerau-Levenshtein distance between two texts after loose folding.
func Distance(a, b string) int { return fuzzy.Damerau(fold.Loose.String(a), fold.Loose.String(b)) }

// A guess is a correction with its cost.
type guess struct {
	text string
	// slip says how unlikely the mistakes behind the guess are.
	slip float64
	cost float64 // This is slip plus the rarity of text.
}

// byCost puts a guess that needs no mistake at all first, however rare it is, and the rest
// in the order of their cost.
func byCost(a, b guess) int {
	return cmp.Or(cmp.Compare(min(a.slip, 0.001), min(b.slip, 0.001)), cmp.Compare(a.cost, b.cost))
}

// A corrector corrects one typed word or phrase, by replacing, splitting and joining its words. It keeps only
// the corrections that the text really holds.
type corrector struct {
	dictionary *fuzzy.Dictionary
	find       phraseFinder
	typed      string
	distance   int
	model      *typo.Typed
}

// A selection says which corrections are wanted.
type selection struct {
	Distance int // This is the most edits, or fuzzy.Plausible.
	Limit    int
	Margin   float64 // Unless it is 0, this is how much less likely than the first the others may be, as a logarithm.
}

// correctText returns corrections of typed, best first. Those that differ from it only under loose folding come
// first of all.
func correctText(dictionary *fuzzy.Dictionary, find phraseFinder, typed string, choose selection) ([]string, error) {
	distance := choose.Distance
	limit := choose.Limit
	margin := cmp.Or(choose.Margin, math.Inf(1))
	tokens := tokenize(typed)
	if fold.Loose.String(typed) == "" {
		return nil, nil
	}
	c := &corrector{dictionary, find, typed, distance, typo.NewTyped(typo.Fitted(), " ", typo.HasCapital(typed))}
	var guesses []guess
	var err error
	if len(tokens) == 1 && tokens[0].word == typed {
		guesses, err = c.correctWord(limit)
	} else {
		guesses, err = c.correctPhrase(tokens)
	}
	slices.SortStableFunc(guesses, byCost)
	var texts []string
	for _, g := range guesses {
		if len(texts) < limit && !slices.Contains(texts, g.text) && (g.slip == 0 || g.cost <= guesses[0].cost+margin) {
			texts = append(texts, g.text)
		}
	}
	return texts, err
}

// correctWord returns the words near the typed one, and the pairs that it may be run together from.
func (c *corrector) correctWord(limit int) ([]guess, error) {
	guesses, err := c.replacements(c.typed, c.distance, limit)
	if err != nil || len(guesses) > 0 && guesses[0].slip == 0 {
		return guesses, err
	}
	splits, err := c.splits(c.typed)
	if err != nil {
		return nil, err
	}
	if len(guesses) == 0 {
		return c.confirm(append(splits, guess{text: c.typed}), true) // The vocabulary leaves some words out.
	}
	// Most splits occur only by chance, so a split counts only if its cost is near the best.
	unlikely := func(g guess) bool { return g.cost > guesses[0].cost+2.5 }
	found, err := c.confirm(slices.DeleteFunc(splits, unlikely), true)
	return append(guesses, slices.DeleteFunc(found, unlikely)...), err
}

// correctPhrase tries ever bolder changes until one gives something that exists.
func (c *corrector) correctPhrase(tokens []token) ([]guess, error) {
	found, err := c.confirm([]guess{{text: c.typed}}, false)
	if err != nil || len(found) > 0 {
		return found, err
	}
	options, known, err := c.options(tokens)
	if err != nil {
		return nil, err
	}
	found, err = c.confirm(combine(tokens, options, 0), true)
	if err != nil || len(found) > 0 {
		return found, err
	}
	for _, i := range known {
		changes, err := c.changes(tokens[i], true)
		if err != nil {
			return nil, err
		}
		options[i] = slices.Insert(options[i], 1, changes...) // They go after the word itself.
	}
	return c.confirm(combine(tokens, options, 1), true)
}

// confirm keeps the guesses that occur, as they are usually spelled.
func (c *corrector) confirm(guesses []guess, wholeWords bool) (found []guess, err error) {
	guesses = slices.DeleteFunc(guesses, func(g guess) bool { return c.distance >= 0 && Distance(c.typed, g.text) > c.distance })
	if len(guesses) == 0 {
		return nil, nil
	}
	phrases := make([]string, len(guesses))
	for i, g := range guesses {
		phrases[i] = g.text
	}
	spellings, err := c.find(phrases, wholeWords)
	for i, spelling := range spellings {
		if spelling.Count > 0 {
			g := c.rate(fuzzy.Word{Text: c.typed, Count: spelling.Count}, guesses[i].slip) // Capitals say little in a phrase.
			found = append(found, guess{spelling.Text, g.slip, g.cost})
		}
	}
	return found, err
}

// rate returns the guess that a word was meant, given the cost of the mistakes that this implies.
func (c *corrector) rate(word fuzzy.Word, slip float64) guess {
	return guess{word.Text, slip, slip + c.model.Rarity(word.Count, typo.HasCapital(word.Text))}
}

func (c *corrector) replacements(word string, distance, limit int) (guesses []guess, err error) {
	suggestions, err := c.dictionary.Suggest(word, distance, limit)
	for _, s := range suggestions {
		guesses = append(guesses, c.rate(s.Word, s.Slip))
	}
	return guesses, err
}
