package scan

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/matcher"
)

func gappedExpression(rng *rand.Rand) string {
	literal := func() string {
		return testkit.Pick(rng, "ab ", " ab", "a", " ", "ab ab", "Sab", "жa ", "(ab|bk) a", "[ab]b ", "ab ab ab a", "(?i:AB) ", "b?", `\bab`)
	}
	gap := func() string {
		return testkit.Pick(rng, "[a-z]+", "[A-Z]*", `\w+`, `\s+`, ".*", ".{0,9}?", "[^b]+", `(a+|\n)`, `\pL{2}`, "[ſK]+", `\n`)
	}
	return testkit.Pick(rng, "", "", "", "^", "a?", gap()) + literal() + gap() + literal() + testkit.Pick(rng, "", "", "$", gap(), gap()+literal())
}

// The twin is the same plan without its prefilter, which runs every expression over all the text.
func TestAnchorsLoseNoMatch(t *testing.T) {
	anchored, found := 0, 0
	for seed := range testkit.Rounds(600) {
		rng := testkit.Seeded(seed)
		options := Options{
			Mode: testkit.Pick(rng, fold.Exact, fold.Exact, fold.Case, fold.Loose), Matcher: matcher.Auto,
			WholeWords: rng.IntN(4) == 0, Multiline: rng.IntN(4) == 0,
		}
		var patterns []string
		for range testkit.Pick(rng, 1, 2, 20) {
			patterns = append(patterns, gappedExpression(rng))
		}
		var text strings.Builder
		for range rng.IntN(400) {
			text.WriteString(testkit.Pick(rng, "ab ", "ab ", " ab", "a", "bk", " ", "AB", "S", "ſ", "ß", "ж", "\xff", "\r\n", "\n"))
			if rng.IntN(20) == 0 { // Filler keeps the clues sparse, and makes some gaps too long to measure.
				text.WriteString(strings.Repeat(testkit.Pick(rng, "a", "-"), rng.IntN(600)))
			}
		}
		plan, err := NewExpressions(patterns, options)
		testkit.Must(t, err)
		plain := *plan.(*regexps)
		plain.prefilter = nil
		want := hitsInRanges(t, &plain, memory(text.String()), 1<<20)
		if got := hitsInRanges(t, plan, memory(text.String()), testkit.Pick[int64](rng, 50, 700, 1<<20)); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %q with %+v has %d hits, and should have %d", seed, patterns, options, len(got), len(want))
		}
		if slices.ContainsFunc(plain.triggers, func(t trigger) bool { return t.anchors != nil }) {
			anchored++
			found += len(want)
		}
	}
	if found == 0 {
		t.Errorf("nothing matched in the %d plans with anchors", anchored)
	}
}
