package suggest

import (
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/text/fold"
)

const (
	// leastUnspaced is the fewest letters that are corrected in a script without spaces. Of two, one is too little to go by.
	leastUnspaced = 3
	// lettersPerEdit is how many more letters allow one more edit.
	lettersPerEdit = 6
	// An input method mostly gives a wrong letter for a right one, so that costs less than a letter too many or too few.
	wrongLetterSlip, otherLengthSlip = 5, 4
)

// withLettersMended corrects a text in a script without spaces. The dictionary has no words of those,
// so an approximate search finds what may have been meant.
func (p *phrase) withLettersMended() (guesses []guess, _ error) {
	typed := join(p.tokens)
	letters := []rune(fold.Letters.String(typed))
	if len(slices.DeleteFunc(slices.Clone(letters), func(r rune) bool { return !fold.IsUnspaced(r) })) < leastUnspaced {
		return nil, nil
	}
	q := p.loosely(5 * spellingSample)
	q.WholeWords = false
	q.Kind, q.Edits = api.Approximate, min(1+(len(letters)-leastUnspaced)/lettersPerEdit, 3)
	var found tally
	err := p.eachMatch(q, []string{typed}, func(_ int, m *api.Match) error {
		found.add(strings.TrimFunc(m.Text, func(r rune) bool { return !fold.IsWordRune(r) }))
		return nil
	})
	if err != nil {
		return nil, err
	}
	// A search counts a swap of neighbours as two edits, so those are looked for by themselves.
	var swaps []guess
	for i := 1; i < len(letters); i++ {
		swapped := slices.Clone(letters)
		swapped[i-1], swapped[i] = swapped[i], swapped[i-1]
		swaps = append(swaps, guess{text: string(swapped), slip: wrongLetterSlip - punctuationSlip})
	}
	for _, usage := range found.usages() {
		meant := fold.Letters.String(usage.Text)
		slip := wrongLetterSlip * float64(Distance(string(letters), meant))
		if len([]rune(meant)) != len(letters) {
			slip += otherLengthSlip
		}
		guesses = append(guesses, phraseGuess(usage, slip))
	}
	swaps, err = p.confirm(p.byLetters(spellingSample), swaps)
	return append(guesses, swaps...), err
}
