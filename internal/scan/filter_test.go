package scan

import (
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/testkit"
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
		Sort(hits)
		for _, newFilter := range []func() Filter{func() Filter { return Closest(edits) }, func() Filter { return Near(1, within) }} {
			want, _ := newFilter()(hits, DocumentEnd)
			var got []Hit
			filter, rest := newFilter(), hits
			for frontier := int64(0); frontier != DocumentEnd; {
				if frontier += 1 + rng.Int64N(10); frontier > 150 {
					frontier = DocumentEnd
				}
				n := len(slices.DeleteFunc(slices.Clone(rest), func(h Hit) bool { return h.Start >= frontier }))
				kept, _ := filter(rest[:n], frontier)
				got, rest = append(got, kept...), rest[n:]
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%d edits, within %d, of %v:\ngot  %v\nwant %v", edits, within, hits, got, want)
			}
		}
	}
}
