package suggest

import (
	"cmp"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
)

// These are the costs of mistakes between words, on the scale of package typo.
const (
	spaceSlip       = 6 // A space too many or too few.
	humpSlip        = 1 // A missing space before a capital, as in GreenIsland.
	dashSlip        = 2 // A missing dash or apostrophe, or one too many.
	punctuationSlip = 1 // Other signs between two words than the text has.
)

// Distance returns the Damerau-Levenshtein distance between two texts after loose folding.
func Distance(a, b string) int { return fuzzy.Damerau(fold.Loose.String(a), fold.Loose.String(b)) }

// A guess is a correction with its cost.
type guess struct {
	text string
	slip float64 // This says how unlikely the mistakes behind the guess are.
	cost float64 // This is slip plus the rarity of text.
	// count is that of a loose search for whole words, if one has been made to the end. Otherwise it is 0.
	count int64
	// isUnconfirmed is set until a search has shown that the text occurs, if the dictionary cannot say.
	isUnconfirmed bool
}

// newGuess returns the guess that a word was meant by what was typed, given the cost of the mistakes that this implies.
func newGuess(typed string, meant fuzzy.Word, slip float64) guess {
	return guess{text: meant.Text, slip: slip, cost: slip + typo.Fitted().Rarity(meant.Count, typo.HasCapital(typed), typo.HasCapital(meant.Text))}
}

// phraseGuess is newGuess for a phrase, in which capitals say little.
func phraseGuess(meant fuzzy.Word, slip float64) guess { return newGuess(meant.Text, meant, slip) }

// byCost puts a guess that needs no mistake at all first, however rare it is, and the rest
// in the order of their cost.
func byCost(a, b guess) int {
	return cmp.Or(cmp.Compare(min(a.slip, 0.001), min(b.slip, 0.001)), cmp.Compare(a.cost, b.cost))
}

func textsOf(guesses []guess) []string {
	texts := make([]string, len(guesses))
	for i, g := range guesses {
		texts[i] = g.text
	}
	return texts
}
