package suggest

import (
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
)

// splitMargin is how much more than the best word a split may cost. Most splits occur only by chance.
const splitMargin = 2.5

// correctWord returns the words near the typed one, and the pairs that it may be run together from. It searches
// nothing, so that a list of words can share one search for those.
func (s *suggester) correctWord(typed string) ([]guess, error) {
	d, err := s.dictionary()
	if err != nil {
		return nil, err
	}
	guesses, err := replacements(d, typed, s.distance, s.candidates())
	if err != nil || len(guesses) > 0 && guesses[0].slip == 0 {
		return guesses, err
	}
	pairs, err := splits(d, typed)
	if len(guesses) == 0 {
		return append(pairs, guess{text: typed, isUnconfirmed: true}), err // The vocabulary leaves some words out.
	}
	return append(guesses, slices.DeleteFunc(pairs, func(g guess) bool { return g.cost > guesses[0].cost+splitMargin })...), err
}

// replacements returns the words that may have been meant by one, best first.
func replacements(d *fuzzy.Dictionary, word string, distance, limit int) (guesses []guess, err error) {
	suggestions, err := d.Suggest(word, distance, limit)
	for i, s := range suggestions {
		guesses = append(guesses, newGuess(word, s.Word, s.Slip))
		if i > 0 && guesses[0].slip > 0 { // The dictionary puts a word in another alphabet second, even if it costs less.
			guesses[i].cost = max(guesses[i].cost, guesses[0].cost)
		}
	}
	return guesses, err
}

// splits returns the best few ways to read word as two.
func splits(d *fuzzy.Dictionary, word string) (guesses []guess, err error) {
	for at, r := range word {
		left, leftErr := d.Lookup(word[:at])
		if leftErr != nil {
			return nil, leftErr
		} else if left.Count == 0 {
			continue
		}
		right, rightErr := d.Lookup(word[at:])
		if rightErr != nil {
			return nil, rightErr
		} else if right.Count == 0 {
			continue
		}
		slip := float64(spaceSlip)
		if last, _ := utf8.DecodeLastRuneInString(word[:at]); unicode.IsLower(last) && unicode.IsUpper(r) {
			slip = humpSlip
		}
		// Until a search gives the count, suppose that a few uses of the rarer word are beside the other.
		likely := int64(math.Pow(float64(min(left.Count, right.Count)), 0.7))
		g := newGuess(word, fuzzy.Word{Text: word[:at] + " " + word[at:], Count: likely}, slip)
		g.isUnconfirmed = true
		guesses = append(guesses, g)
	}
	slices.SortStableFunc(guesses, byCost)
	return guesses[:min(len(guesses), 3)], nil
}

// confirmSplits searches for the unconfirmed guesses of all the texts at once. It drops those that do not occur,
// and gives the others their usual spellings and true costs.
func (s *suggester) confirmSplits(guesses [][]guess) error {
	var unconfirmed []guess
	var owners []int // Each unconfirmed guess has the place of its text.
	var mostCosts []float64
	for i, list := range guesses {
		mostCost := math.Inf(1)
		for _, g := range list { // The confirmed guesses come first.
			if g.isUnconfirmed {
				unconfirmed = append(unconfirmed, g)
				owners = append(owners, i)
				mostCosts = append(mostCosts, mostCost)
			} else {
				mostCost = min(mostCost, g.cost+splitMargin)
			}
		}
		guesses[i] = slices.DeleteFunc(list, func(g guess) bool { return g.isUnconfirmed })
	}
	texts, err := s.screen(unconfirmed, mostCosts)
	if err != nil {
		return err
	}
	usages, err := s.usages(s.loosely(spellingSample), texts)
	for i, g := range unconfirmed {
		for _, usage := range usages[i] {
			found := phraseGuess(usage, g.slip)
			if len(usages[i]) == 1 && usage.Count < spellingSample {
				found.count = usage.Count
			}
			if found.cost <= mostCosts[i] {
				guesses[owners[i]] = append(guesses[owners[i]], found)
			}
		}
	}
	return err
}
