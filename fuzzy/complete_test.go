package fuzzy

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestCompletionsEqualAFullScan(t *testing.T) {
	rng := testkit.Seeded(3)
	word := func(most int) string { return testkit.Letters(rng, "abþc南", 1+rng.IntN(most)) }
	base, changes, counts := map[string]int64{}, map[string]int64{}, map[string]int64{}
	for range 3000 {
		base[word(7)] = 1 + rng.Int64N(50)
	}
	maps.Copy(counts, base)
	for range 200 {
		changes[word(4)] = rng.Int64N(100) - 50
	}
	for text, change := range changes {
		if counts[text] += change; counts[text] <= 0 {
			delete(counts, text)
		}
	}
	d, err := Open(sectionOf(encode(t, base)), sectionOf(encode(t, changes)))
	testkit.Must(t, err)
	all := slices.Sorted(maps.Keys(counts))
	slices.SortStableFunc(all, func(a, b string) int { return cmp.Compare(counts[b], counts[a]) })
	for range 40 {
		prefix, limit := word(4), 1+rng.IntN(8)
		var exact []Word
		var near []string
		for _, text := range all {
			if strings.HasPrefix(text, prefix) {
				exact = append(exact, Word{text, counts[text]})
			}
			for end := range text + " " {
				if end > 0 && plainDistance(prefix, text[:end], true) <= 1 {
					near = append(near, text)
					break
				}
			}
		}
		if got, err := d.Complete(prefix, limit); !slices.Equal(got, exact[:min(len(exact), limit)]) {
			t.Fatalf("Complete(%q, %d) = %v, %v", prefix, limit, got, err)
		}
		suggestions, err := d.CompleteMistyped(prefix, math.MaxInt)
		testkit.Must(t, err)
		var got []string
		for i, s := range suggestions {
			if got = append(got, s.Text); i < len(exact) && s.Word != exact[i] {
				t.Fatalf("%q: %v stands before an exact completion", prefix, s)
			}
		}
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(near))) {
			t.Fatalf("CompleteMistyped(%q) = %q, want %q", prefix, got, near)
		}
	}
}
