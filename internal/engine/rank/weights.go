package rank

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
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
	// conditionPoints makes a required phrase count as a hit, even where none of its words does.
	conditionPoints = 1
)

// A set has a bit for each term, or for each slot.
type set uint64

func (s set) has(i int) bool { return s>>i&1 != 0 }

func (s set) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for s != 0 && yield(bits.TrailingZeros64(uint64(s))&63) {
			s &= s - 1
		}
	}
}

// A model is a plan with the worth of each term.
type model struct {
	terms   []*term // The most valuable term is first.
	weights []weight
	slots   []slot // The slots are in the order typed.

	required, excluded set
	phrases            set    // These terms have no needles.
	severalTokens      set    // A hit of these terms may be longer than one token.
	total              points // This is the sum of the best gains of all the terms.
	forms              *formTable
	screen             *screen // It may be nil.
}

// all returns the set of all the terms.
func (m *model) all() set { return math.MaxUint64 >> (64 - len(m.terms)) }

// A weight says what one term is worth.
type weight struct {
	gains []points // Each sense has a gain, which is 0 if the sense must not match.
	best  points   // This is the highest of the gains.
	slots set      // These are the positions in the query where this term occurs.
	// A term earns its gain once for each time that it was typed, if a window has it so often. uses is that
	// number, and most is best times uses.
	uses int32
	most points
}

// A slot is one use of a term in the query.
type slot struct {
	typedWord
	// adjacent has the term typed just before this slot. near has the terms typed up to two words before it.
	adjacent, near set
}

// rarity is how surprising it is to find, in a memorable stretch, a word that occurs so often.
func rarity(count, bytes int64) float64 {
	return math.Log1p(float64(bytes) / (memorableSize * float64(count)))
}

func (p *Plan) weigh(s Statistics) *model {
	weights := make([]weight, len(p.terms))
	for i, t := range p.terms {
		weights[i] = t.weigh(s.Occurrences[i], s.Bytes)
	}
	typed := slices.DeleteFunc(slices.Clone(p.typed), func(w typedWord) bool { return weights[w.term].best == 0 })
	slices.SortStableFunc(typed, func(a, b typedWord) int { return cmp.Compare(weights[b.term].best, weights[a.term].best) })
	typed = typed[:min(len(typed), maxTyped)]

	m := new(model)
	numbers := map[int]int{} // This maps a term's number in the plan to its number in the model.
	add := func(i int) int {
		if _, added := numbers[i]; !added {
			numbers[i] = len(m.terms)
			m.terms = append(m.terms, p.terms[i])
			m.weights = append(m.weights, weights[i])
			m.total += weights[i].best
		}
		return numbers[i]
	}
	for _, w := range typed {
		m.slots = append(m.slots, slot{typedWord: typedWord{add(w.term), w.place}})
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
		if t.hasSeveralTokens() {
			m.severalTokens |= 1 << i
		}
	}
	m.linkSlots()
	for i := range m.weights {
		w := &m.weights[i]
		w.uses = int32(max(bits.OnesCount64(uint64(w.slots)), 1))
		w.most = w.best * points(w.uses)
	}
	m.forms = newFormTable(m)
	m.screen = newScreen(m)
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
			break // The text has the word after all, so it needs no correcting.
		}
		if s.count > 0 {
			w.gains[i] = max(points(1000*s.share*rarity(s.count, bytes)), 1)
			if t.exact != nil { // No repeats of another spelling may outweigh the one that was typed.
				w.gains[i] += repeatPoints
			}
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
