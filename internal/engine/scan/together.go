package scan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/position"
)

// Together is the Plan of several plans, each for some of the patterns.
type Together []Part

// A Part is a plan, with the number that each of its patterns has among them all.
type Part struct {
	Plan
	Numbers []int32
}

// Candidates implements Plan.
func (t Together) Candidates(s sieve.Sieve) (sieve.Blocks, error) {
	return union(s, len(t), func(i int) (sieve.Blocks, error) { return t[i].Candidates(s) })
}

// Scan implements Plan.
func (t Together) Scan(w *Worker, own position.Span, yield func(Hit)) error {
	var part Part
	numbered := func(h Hit) {
		h.Pattern = part.Numbers[h.Pattern]
		yield(h)
	}
	for _, part = range t {
		if err := cmp.Or(w.Context.Err(), part.Scan(w, own, numbered)); err != nil {
			return err
		}
	}
	return nil
}

// Name implements Plan. It lists each different name once.
func (t Together) Name() string {
	var names []string
	for _, plan := range t {
		if name := plan.Name(); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, ",")
}
