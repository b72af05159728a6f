package suggest

import (
	"cmp"
	"slices"

	"github.com/concord-search/concord/fuzzy"
)

// beamWidth is the most phrases that are searched for at once.
const beamWidth = 48

// An option is what may be put for one token, or for two, with the gap that follows.
type option struct {
	guess
	tokens int
}

// options lists what may be put for each token, the likeliest first. Only the unknown words are changed.
func (p *phrase) options(unknown []int) ([][]option, error) {
	all := make([][]option, len(p.tokens))
	for i, t := range p.tokens {
		asTyped := option{guess{text: t.word + t.gap}, 1}
		if slices.Contains(unknown, i) {
			words, err := replacements(p.words, t.word, fuzzy.Plausible, replacementsEach)
			if err != nil {
				return nil, err
			}
			for rank, w := range words {
				all[i] = append(all[i], option{guess{text: w.text + t.gap, slip: w.slip, cost: w.slip + float64(min(rank, 6))/2}, 1})
			}
			asTyped.cost = spaceSlip // Its letters may yet be those of two words, or of half of one.
		}
		all[i] = append(all[i], asTyped)
		if t.gap != " " || i+1 == len(p.tokens) || !slices.Contains(unknown, i) && !slices.Contains(unknown, i+1) {
			continue
		}
		next := p.tokens[i+1]
		joined, err := replacements(p.words, t.word+next.word, 1, 2)
		if err != nil {
			return nil, err
		}
		for _, w := range joined {
			all[i] = append(all[i], option{guess{text: w.text + next.gap, slip: w.slip + spaceSlip, cost: w.slip + spaceSlip}, 2})
		}
	}
	return all, nil
}

// combine joins an option for each token into phrases by beam search, and returns the cheapest that change something.
func combine(options [][]option) []guess {
	upTo := make([][]guess, len(options)+1)
	upTo[0] = []guess{{}}
	cheapest := func(guesses []guess) []guess {
		slices.SortStableFunc(guesses, func(a, b guess) int { return cmp.Compare(a.cost, b.cost) })
		return guesses[:min(len(guesses), beamWidth)]
	}
	for i := range options {
		for _, before := range cheapest(upTo[i]) {
			for _, o := range options[i] {
				upTo[i+o.tokens] = append(upTo[i+o.tokens], guess{text: before.text + o.text, slip: before.slip + o.slip, cost: before.cost + o.cost})
			}
		}
	}
	return slices.DeleteFunc(cheapest(upTo[len(options)]), func(g guess) bool { return g.slip == 0 })
}
