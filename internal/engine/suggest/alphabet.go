package suggest

// This file corrects phrases that were typed in another alphabet than their own. For one word, the dictionary does that.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/text/typo"
)

// inOtherAlphabets returns the phrases that the tokens give in another keyboard layout, or spell in Latin letters.
func (s *suggester) inOtherAlphabets(tokens []token) (guesses []guess, _ error) {
	if s.distance != fuzzy.Plausible {
		return nil, nil
	}
	d, err := s.dictionary()
	if err != nil {
		return nil, err
	}
	if guesses, err = retypedAsOneWord(d, join(tokens)); err != nil {
		return nil, err
	}
	others, err := retyped(d, join(tokens))
	if err != nil {
		return nil, err
	}
	for _, other := range others {
		found, err := (&phrase{suggester: s, tokens: tokenize(other), slip: typo.LayoutSlip}).correct()
		if err != nil {
			return nil, err
		}
		guesses = append(guesses, found...)
	}
	options, err := romanizedOptions(d, tokens)
	if err != nil || options == nil {
		return guesses, err
	}
	found, err := (&phrase{suggester: s, slip: typo.RomanizationSlip}).confirm(s.byLetters(spellingSample), combine(options))
	return append(guesses, found...), err
}

// retypedAsOneWord returns the words that are one edit from what the keys of a text give in another layout. The text
// looks like several words if some of those keys are signs on the US layout.
func retypedAsOneWord(d *fuzzy.Dictionary, text string) (guesses []guess, _ error) {
	for _, other := range typo.Retyped(text, anyAlphabet) {
		if tokenize(other)[0].word != other || utf8.RuneCountInString(other) < typo.LeastMistypedInLayout {
			continue
		}
		words, err := replacements(d, other, 1, replacementsEach)
		if err != nil {
			return nil, err
		}
		for _, w := range words {
			guesses = append(guesses, guess{text: w.text, slip: w.slip + typo.LayoutSlip, cost: w.cost + typo.LayoutSlip})
		}
	}
	return guesses, nil
}

// anyAlphabet admits every layout. A word of an alphabet that the dictionary lacks is ruled out at its first byte.
func anyAlphabet(rune) bool { return true }

// retyped returns what the keys of a text give in other layouts, where that is mostly words of the dictionary, more
// than the text itself is, and has one other at most. The keys of signs such as ; and , may be letters there.
func retyped(d *fuzzy.Dictionary, text string) (others []string, _ error) {
	asTyped, _, err := knownShare(d, text)
	if err != nil {
		return nil, err
	}
	for _, other := range typo.Retyped(text, anyAlphabet) {
		share, unknown, err := knownShare(d, other)
		if err != nil {
			return nil, err
		}
		if unknown <= 1 && share > asTyped && (unknown == 0 || share >= 1.0/3) {
			others = append(others, other)
		}
	}
	return others, nil
}

// knownShare returns the share of a text, apart from its spaces, that is words of the dictionary, and how many words are not.
func knownShare(d *fuzzy.Dictionary, text string) (share float64, unknown int, _ error) {
	known := 0
	for _, t := range tokenize(text) {
		word, err := d.Lookup(t.word)
		if err != nil {
			return 0, 0, err
		}
		if word.Count > 0 {
			known += utf8.RuneCountInString(t.word)
		} else if mayBeMisspelled(t.word) {
			unknown++
		}
	}
	return float64(known) / float64(max(utf8.RuneCountInString(text)-strings.Count(text, " "), 1)), unknown, nil
}

// romanizedOptions lists the words that each token may spell in Latin letters. It returns nil unless all have some.
func romanizedOptions(d *fuzzy.Dictionary, tokens []token) (all [][]option, _ error) {
	const readingsEach = 4
	for _, t := range tokens {
		words, err := d.Romanized(t.word, readingsEach)
		if err != nil || len(words) == 0 && mayBeMisspelled(t.word) {
			return nil, err
		}
		var options []option
		if !mayBeMisspelled(t.word) {
			options = append(options, option{guess{text: t.word + t.gap}, 1})
		}
		for rank, w := range words {
			// The phrase pays for its alphabet once, and a little for each word.
			slip := w.Slip - typo.RomanizationSlip + 0.1
			options = append(options, option{guess{text: w.Text + strings.TrimPrefix(t.gap, "'"), slip: slip, cost: slip + float64(rank)/2}, 1})
		}
		all = append(all, options)
	}
	return all, nil
}

// behindTheBest adds guesses in another alphabet to some others. If the best of those needs only one common
// mistake, it stays first.
func behindTheBest(typed string, guesses, foreign []guess) []guess {
	if len(guesses) > 0 {
		best := slices.MinFunc(guesses, byCost)
		isInAlphabetTyped := 2*Distance(typed, best.text) < utf8.RuneCountInString(typed)
		if isInAlphabetTyped && best.slip <= typo.CommonSlip {
			for i := range foreign {
				foreign[i].cost = max(foreign[i].cost, best.cost)
			}
		}
	}
	return append(guesses, foreign...)
}

// phrasesStartingRetyped returns the phrases that complete what the keys of a prefix give in another layout.
func (s *suggester) phrasesStartingRetyped(d *fuzzy.Dictionary, prefix string) ([]fuzzy.Word, error) {
	for _, other := range typo.Retyped(prefix, anyAlphabet) {
		first, _, isPhrase := strings.Cut(other, " ")
		share, _, err := knownShare(d, first)
		if err != nil {
			return nil, err
		}
		if isPhrase && share > 0 {
			if phrases, err := s.phrasesStarting(other); err != nil || len(phrases) > 0 {
				return phrases, err
			}
		}
	}
	return nil, nil
}
