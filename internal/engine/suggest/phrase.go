package suggest

import (
	"slices"
	"sort"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/text/typo"
)

// replacementsEach is how many other words are tried for one word of a phrase.
const replacementsEach = 12

// mostSlipInAPair is the dearest mistake that is suspected of a known word, if only one other speaks for it.
const mostSlipInAPair = 8

// A phrase is a typed text of several words, while it is corrected.
//
// Every guess is looked for by its letters alone, so punctuation and spaces are mended for nothing, and what is
// offered is the text's own wording.
type phrase struct {
	*suggester
	words  *fuzzy.Dictionary
	tokens []token
	counts []int64 // These say how often the dictionary has the word of each token.
	slip   float64 // This is the cost of the words that have been replaced in tokens.
}

// correctPhrase returns the phrases that may have been meant, in the alphabet that was typed or in another.
func (s *suggester) correctPhrase(tokens []token) ([]guess, error) {
	guesses, err := (&phrase{suggester: s, tokens: tokens}).correct()
	if err != nil || slices.ContainsFunc(guesses, func(g guess) bool { return g.slip == 0 }) {
		return guesses, err
	}
	foreign, err := s.inOtherAlphabets(tokens)
	return behindTheBest(join(tokens), guesses, foreign), err
}

// correct tries ever bolder changes, until one gives something that the text has.
func (p *phrase) correct() ([]guess, error) {
	if isMostlySigns(join(p.tokens)) {
		return p.asTyped()
	}
	steps := []func() ([]guess, error){
		p.asTyped, p.withOtherGaps, p.withLettersMended, p.withRarestWordMended, p.withUnknownWordsMended, p.withKnownWordMended,
	}
	for _, step := range steps {
		if found, err := step(); err != nil || len(found) > 0 {
			return found, err
		}
	}
	return nil, nil
}

func (p *phrase) asTyped() ([]guess, error) {
	q := p.loosely(spellingSample)
	q.WholeWords = p.flags.WholeWords
	return p.confirm(q, []guess{{text: join(p.tokens)}})
}

func (p *phrase) withOtherGaps() ([]guess, error) {
	return p.confirm(p.byLetters(spellingSample), []guess{{text: join(p.tokens)}})
}

// withRarestWordMended is a short cut for a request that wants only likely corrections. It tries the likeliest
// replacement of the rarest word, with the punctuation as it was typed, which the sieve finds much sooner than letters alone.
func (p *phrase) withRarestWordMended() ([]guess, error) {
	if p.margin == 0 {
		return nil, nil
	}
	if _, err := p.lookUp(); err != nil {
		return nil, err
	}
	place := slices.Index(p.counts, slices.Min(p.counts))
	if !mayBeMisspelled(p.tokens[place].word) {
		return nil, nil
	}
	words, err := replacements(p.words, p.tokens[place].word, fuzzy.Plausible, 2)
	words = slices.DeleteFunc(words, func(w guess) bool { return w.slip == 0 })
	if err != nil || len(words) == 0 || words[0].slip > typo.CommonSlip {
		return nil, err
	}
	return p.confirm(p.loosely(spellingSample), []guess{{text: replaced(p.tokens, place, words[0].text), slip: words[0].slip}})
}

// withUnknownWordsMended replaces the words that the dictionary lacks. If that finds nothing, it leaves
// the likeliest replacements in the tokens, since some other word must be wrong as well.
func (p *phrase) withUnknownWordsMended() ([]guess, error) {
	unknown, err := p.lookUp()
	if err != nil || len(unknown) == 0 {
		return nil, err
	}
	if len(unknown) == 1 {
		guesses, _, err := p.byNeighbours(unknown[0])
		if err == nil {
			guesses, err = p.confirm(p.byLetters(spellingSample), guesses)
		}
		if err != nil || len(guesses) > 0 {
			return guesses, err
		}
	}
	options, err := p.options(unknown)
	if err != nil {
		return nil, err
	}
	found, err := p.confirm(p.byLetters(spellingSample), combine(options))
	if err != nil || len(found) > 0 {
		return found, err
	}
	p.tokens = slices.Clone(p.tokens)
	for _, i := range unknown {
		if best := options[i][0]; best.tokens == 1 {
			p.tokens[i].word = best.text[:len(best.text)-len(p.tokens[i].gap)]
			p.slip += best.slip
		}
	}
	_, err = p.lookUp()
	return nil, err
}

// lookUp fills in the counts, and returns the places of the words that the dictionary lacks.
func (p *phrase) lookUp() (unknown []int, err error) {
	if p.words, err = p.dictionary(); err != nil {
		return nil, err
	}
	p.counts = make([]int64, len(p.tokens))
	for i, t := range p.tokens {
		word, err := p.words.Lookup(t.word)
		if err != nil {
			return nil, err
		}
		p.counts[i] = word.Count
		if word.Count == 0 && mayBeMisspelled(t.word) {
			unknown = append(unknown, i)
		}
	}
	return unknown, nil
}

// withKnownWordMended replaces one word that is right in itself, as in "form the beginning".
func (p *phrase) withKnownWordMended() ([]guess, error) {
	first, last, err := p.suspects()
	var guesses []guess
	for i := first; i <= last && err == nil; i++ {
		if mayBeMisspelled(p.tokens[i].word) {
			var more []guess
			more, err = p.withAnotherWord(i)
			guesses = append(guesses, more...)
		}
	}
	if err != nil {
		return nil, err
	}
	if len(p.tokens) <= 2 { // Some word like this one stands beside the other by chance.
		guesses = slices.DeleteFunc(guesses, func(g guess) bool { return g.slip > mostSlipInAPair })
	}
	return p.confirm(p.byLetters(spellingSample), guesses)
}

// suspects returns the first and the last token that can be the only mistake. The text must have all that
// comes before the mistake, and all that comes after it.
func (p *phrase) suspects() (first, last int, err error) {
	size := len(p.tokens)
	if !p.isIndexed || size <= 2 {
		return 0, size - 1, nil
	}
	isAbsent := func(tokens []token) bool {
		q := p.byLetters(1)
		q.OffsetsOnly = true
		found := false
		if err == nil {
			err = p.eachMatch(q, []string{join(tokens)}, func(int, *api.Match) error {
				found = true
				return nil
			})
		}
		return !found
	}
	// A single word is taken to be there, and the whole phrase is known not to be.
	last = 1 + sort.Search(size-2, func(n int) bool { return isAbsent(p.tokens[:n+2]) })
	if last+2 < size && isAbsent(p.tokens[last+1:]) {
		return 0, -1, err
	}
	first = sort.Search(min(last, size-2), func(i int) bool { return !isAbsent(p.tokens[i+1:]) })
	return first, last, err
}

// withAnotherWord returns the phrase with each word that may have been meant in one place.
func (p *phrase) withAnotherWord(place int) ([]guess, error) {
	guesses, isComplete, err := p.byNeighbours(place)
	if err != nil || isComplete {
		return guesses, err
	}
	words, err := replacements(p.words, p.tokens[place].word, fuzzy.Plausible, 2*replacementsEach)
	for _, w := range words {
		if w.slip > 0 {
			guesses = append(guesses, guess{text: replaced(p.tokens, place, w.text), slip: w.slip})
		}
	}
	return guesses, err
}

// confirm returns the usages of the guesses that a query finds.
func (p *phrase) confirm(q api.Query, guesses []guess) (found []guess, _ error) {
	usages, err := p.usages(q, textsOf(guesses))
	for i, g := range guesses {
		for _, usage := range usages[i] {
			found = append(found, phraseGuess(usage, p.slip+g.slip+gapSlip(g.text, usage.Text)))
		}
	}
	return found, err
}
