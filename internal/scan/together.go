package scan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/position"
	"github.com/concord-search/concord/internal/sieve"
)

// Together is the Plan of several plans of one pattern each, numbered in order.
type Together []Plan

// Candidates implements Plan.
func (t Together) Candidates(s sieve.Sieve) (sieve.Blocks, error) {
	return union(s, len(t), func(i int) (sieve.Blocks, error) { return t[i].Candidates(s) })
}

// Scan implements Plan.
func (t Together) Scan(w *Worker, own position.Span, yield func(Hit)) error {
	var pattern int32
	numbered := func(h Hit) {
		h.Pattern = pattern
		yield(h)
	}
	for ; int(pattern) < len(t); pattern++ {
		if err := cmp.Or(w.Context.Err(), t[pattern].Scan(w, own, numbered)); err != nil {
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
