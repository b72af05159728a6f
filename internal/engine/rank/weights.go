package rank

import (
	"cmp"
	"math"
	"slices"

	"github.com/concord-search/concord/internal/text/clause"
)

// points are thousandths of a score. Whole numbers add up the same in any order, and can be
// compared with a bound exactly.
type points int32

func (p points) score() float64 { return float64(p) / 1000 }

const (
	// maxTyped is how many of the words of a query are used: the rarest. With its conditions, a
	// query then has at most 64 terms, so that a set of them is one machine word.
	maxTyped = 64 - clause.MaxConditions
	// memorableSize is the bytes in about thirty words, a stretch that one might remember.
	memorableSize = 180
	// conditionPoints makes what is required a hit, even where none of its words is one.
	conditionPoints = 1
)

// A set has a bit for each term, or for each slot.
type set uint64

func (s set) has(i int) bool { return s>>i&1 != 0 }

// A model is a plan with the worth of each term.
type model struct {
	terms   []*term // the most valuable first
	weights []weight
	slots   []slot // in the order typed

	required, excluded set
	phrases            set    // the terms that have no needles
	total              points // of all the terms at their best
	averageSize        float64
}

type weight struct {
	gains []points // for each sense; 0 for one that is not to match
	best  points
	slots set // that it fills

	// documentWeight is its inverse document frequency, times its emphasis. It is 0 for a word that
	// says nothing of what a document is about.
	documentWeight float64
}

// A slot is one use of a term in the query.
type slot struct {
	typedWord
	// The terms that were typed just before it, and just before that or one word earlier.
	adjacent, near set
}

// rarity is how surprising it is to find, in a memorable stretch, a word that occurs so often.
func rarity(count, bytes int64) float64 {
	return math.Log1p(float64(bytes) / (memorableSize * float64(count)))
}

func (p *Plan) weigh(s Statistics) *model {
	weights, isScored := make([]weight, len(p.terms)), p.scoredTerms()
	for i, t := range p.terms {
		weights[i] = t.weigh(s.Occurrences[i], s.Bytes)
	}
	typed := slices.DeleteFunc(slices.Clone(p.typed), func(w typedWord) bool { return weights[w.term].best == 0 })
	slices.SortStableFunc(typed, func(a, b typedWord) int { return cmp.Compare(weights[b.term].best, weights[a.term].best) })
	typed = typed[:min(len(typed), maxTyped)]

	m := &model{averageSize: float64(s.Bytes) / float64(max(s.Documents, 1))}
	numbers := map[int]int{} // in the model, of each term of the plan
	add := func(i int) int {
		if _, added := numbers[i]; !added {
			numbers[i] = len(m.terms)
			m.terms, m.weights, m.total = append(m.terms, p.terms[i]), append(m.weights, weights[i]), m.total+weights[i].best
		}
		return numbers[i]
	}
	uses := make([]int, len(p.terms))
	for _, w := range typed {
		number := add(w.term)
		m.slots = append(m.slots, slot{typedWord: typedWord{number, w.place}})
		uses[w.term]++
		if isScored[w.term] {
			m.weights[number].documentWeight = queryTermWeight(uses[w.term]) * inverseDocumentFrequency(s.DocumentFrequencies[w.term], s.Documents)
		}
	}
	for i, t := range p.terms {
		switch t.role {
		case clause.Required:
			m.required |= 1 << add(i)
		case clause.Excluded:
			m.excluded |= 1 << add(i)
		}
	}
	for i, t := range m.terms {
		if t.phrase != nil {
			m.phrases |= 1 << i
		}
	}
	m.linkSlots()
	return m
}

func (t *term) weigh(occurrences, bytes int64) weight {
	w := weight{gains: make([]points, len(t.senses))}
	if t.role != clause.Optional {
		w.gains[0], w.best = conditionPoints, conditionPoints
		return w
	}
	const sensesOfTypedWord = 2
	for i, s := range t.senses {
		if t.uncounted && i < sensesOfTypedWord {
			s.count += occurrences
		} else if t.uncounted && occurrences > 0 {
			break // the text has the word after all, so it needs no correcting
		}
		if s.count > 0 {
			w.gains[i] = max(points(1000*s.share*rarity(s.count, bytes)), 1)
			w.best = max(w.best, w.gains[i])
		}
	}
	return w
}

func (m *model) linkSlots() {
	slices.SortFunc(m.slots, func(a, b slot) int { return cmp.Compare(a.place, b.place) })
	for i := range m.slots {
		s := &m.slots[i]
		m.weights[s.term].slots |= 1 << i
		for _, before := range m.slots[max(i-2, 0):i] {
			if s.place-before.place <= 2 {
				s.near |= 1 << before.term
			}
			if s.place-before.place == 1 {
				s.adjacent |= 1 << before.term
			}
		}
	}
}
