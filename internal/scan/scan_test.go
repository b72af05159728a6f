package scan

import (
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/position"
	"github.com/concord-search/concord/internal/testkit"
	"github.com/concord-search/concord/matcher"
)

// memory is a Text that is no segment.
type memory []byte

func (m memory) Read(from, to int64) ([]byte, error) { return m[from:to], nil }

func hitsInRanges(t *testing.T, plan Plan, text memory, size int64) (hits []Hit) {
	w := &Worker{Context: t.Context(), Text: text, Bounds: position.Span{To: int64(len(text))}}
	for from := int64(0); from < w.Bounds.To; from += size {
		testkit.Must(t, plan.Scan(w, w.Bounds.Clamp(from, from+size), func(h Hit) { hits = append(hits, h) }))
	}
	Sort(hits)
	return slices.Compact(hits)
}

func TestAnyTextCanBeScannedInAnyRanges(t *testing.T) {
	must := func(plan Plan, err error) Plan {
		testkit.Must(t, err)
		return plan
	}
	text := memory(testkit.Awkward(testkit.Seeded(1), 2000))
	exact, loose := Options{Matcher: matcher.Auto}, Options{Mode: fold.Loose, Matcher: matcher.KMP}
	for name, plan := range map[string]Plan{
		"simd":        must(NewLiteral([]string{"as", "é"}, exact)),
		"kmp":         must(NewLiteral([]string{"e a"}, loose)),
		"kmp+myers":   must(NewApproximate("ask", 1, false, loose)),
		"simd+regexp": must(NewExpressions([]string{`k\w+`}, exact)),
		"regexp":      must(NewExpressions([]string{`\pL{3}`}, exact)),
	} {
		whole := hitsInRanges(t, plan, text, int64(len(text)))
		if len(whole) == 0 || plan.Name() != name {
			t.Errorf("%s: %d hits by %s", name, len(whole), plan.Name())
		}
		for _, size := range []int64{1, 7, 300} {
			if !slices.Equal(hitsInRanges(t, plan, text, size), whole) {
				t.Errorf("%s: ranges of %d bytes give other hits", name, size)
			}
		}
	}
}
