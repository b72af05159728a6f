package scan

import (
	"cmp"
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestFiltersDoNotDependOnHowHitsArrive(t *testing.T) {
	rng := testkit.Seeded(1)
	for range 2000 {
		edits, within := rng.IntN(4), rng.Int64N(12)
		var hits []Hit
		for range rng.IntN(60) {
			start := rng.Int64N(150)
			hits = append(hits, Hit{start, start + 1 + rng.Int64N(9), rng.Int32N(2), rng.Int32N(int32(edits) + 1)})
		}
		slices.SortFunc(hits, compareHits)
		for _, newFilter := range []func() Filter{func() Filter { return Closest(edits) }, func() Filter { return Near(1, 1, within) }} {
			want, _ := newFilter()(slices.Clone(hits), DocumentEnd)
			var got []Hit
			filter, rest := newFilter(), hits
			for watermark := int64(0); watermark != DocumentEnd; {
				if watermark += 1 + rng.Int64N(10); watermark > 150 {
					watermark = DocumentEnd
				}
				n := len(slices.DeleteFunc(slices.Clone(rest), func(h Hit) bool { return h.Start >= watermark }))
				kept, _ := filter(slices.Clone(rest[:n]), watermark)
				got, rest = append(got, kept...), rest[n:]
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%d edits, within %d, of %v:\ngot  %v\nwant %v", edits, within, hits, got, want)
			}
		}
	}
}

func choosePlainly(hits []Hit) (chosen []Hit) {
	for _, h := range slices.SortedFunc(slices.Values(hits), func(a, b Hit) int {
		return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End))
	}) {
		if !slices.ContainsFunc(chosen, func(c Hit) bool { return c.Pattern == h.Pattern && c.Start < h.End && h.Start < c.End }) {
			chosen = append(chosen, h)
		}
	}
	slices.SortFunc(chosen, compareHits)
	return chosen
}

func TestChooseTakesTheBestFirst(t *testing.T) {
	rng := testkit.Seeded(2)
	for range 2000 {
		edits, patterns := rng.IntN(4), 1+rng.Int32N(3)
		var hits []Hit
		for range rng.IntN(80) {
			start := rng.Int64N(60)
			hits = append(hits, Hit{start, start + 1 + rng.Int64N(9), rng.Int32N(patterns), rng.Int32N(int32(edits) + 1)})
		}
		slices.SortFunc(hits, compareHits)
		got, _ := Closest(edits)(hits, DocumentEnd)
		if want := choosePlainly(hits); !slices.Equal(got, want) {
			t.Fatalf("of %v:\ngot  %v\nwant %v", hits, got, want)
		}
	}
}
