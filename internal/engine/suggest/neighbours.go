package suggest

import (
	"errors"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
)

const (
	// mostNeighbours is how many occurrences of the words on one side of a mistake are worth reading.
	mostNeighbours = 100
	// contextCredit is how much more a mistake may cost, for each word beyond the first that stands as it was typed.
	contextCredit = 1.5
)

// byNeighbours leaves one word of the phrase open. It finds the words on the rarer side of it, and returns the phrase
// with each word that the text has next to those, if that is like the one typed. That is quicker than asking the
// dictionary, and finds wilder misspellings. It reports whether it has seen every such word.
func (p *phrase) byNeighbours(place int) (guesses []guess, isComplete bool, _ error) {
	before, after := expectedCount(p.counts[:place]), expectedCount(p.counts[place+1:])
	if !p.isIndexed || min(before, after) > mostNeighbours {
		return nil, false, nil
	}
	context, neighbour := p.tokens[:place], wordAfter
	if after < before {
		context, neighbour = p.tokens[place+1:], wordBefore
	}
	matches := 0
	words := map[string]bool{}
	err := p.eachMatch(p.byLetters(mostNeighbours), []string{join(context)}, func(_ int, m *api.Match) error {
		matches++
		word, err := neighbour(m)
		words[fold.Loose.String(word)] = true
		return err
	})
	typed := fold.Loose.String(p.tokens[place].word)
	if err != nil || typed == "" {
		return nil, false, err
	}
	model := typo.NewTyped(typo.Fitted(), typed, false)
	credit := contextCredit * float64(min(len(p.tokens)-2, 3))
	for _, word := range slices.Sorted(maps.Keys(words)) {
		if word == "" || word == typed {
			continue
		}
		if slip := model.Slip(word); model.Plausible(slip - credit) {
			guesses = append(guesses, guess{text: replaced(p.tokens, place, word), slip: slip})
		}
	}
	return guesses, matches < mostNeighbours, nil
}

// expectedCount guesses how often some words stand together, from how often each occurs. With no count to go by, it is infinite.
func expectedCount(counts []int64) float64 {
	const thinning = 20 // Each further word makes a phrase about so many times rarer.
	rarest := math.Inf(1)
	for _, count := range counts {
		if count > 0 {
			rarest = min(rarest, float64(count))
		}
	}
	return rarest / math.Pow(thinning, float64(len(counts)-1))
}

// aroundSize is how many bytes beside a match are looked at for a word.
const aroundSize = 128

// wordAfter returns the word that follows a match, or "". It reads the document only if the match's line has none.
func wordAfter(m *api.Match) (word string, err error) {
	first := func(text string) string {
		for _, t := range tokenize(text[:min(len(text), aroundSize)]) {
			if t.word != "" {
				return t.word
			}
		}
		return ""
	}
	if word = first(m.After); word != "" {
		return word, nil
	}
	text, err := read(m.Document, m.End, m.End+aroundSize)
	return first(text), err
}

// wordBefore is wordAfter for the word that a match follows.
func wordBefore(m *api.Match) (word string, err error) {
	last := func(text string) string {
		if tokens := tokenize(text[max(len(text)-aroundSize, 0):]); len(tokens) > 0 {
			return tokens[len(tokens)-1].word
		}
		return ""
	}
	if word = last(m.Before); word != "" {
		return word, nil
	}
	text, err := read(m.Document, max(m.Start-aroundSize, 0), m.Start)
	return last(text), err
}

// read returns as much of a range as a document has.
func read(d *api.Document, from, to int64) (string, error) {
	text := make([]byte, to-from)
	n, err := d.ReadAt(text, from)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return string(text[:n]), err
}
