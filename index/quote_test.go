package index

import (
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// Lines here cross the edges of blocks and chunks, so that what was scanned holds only part.
func TestQuotedLinesEqualThoseOfTheText(t *testing.T) {
	rng := testkit.Seeded(1)
	var built strings.Builder
	for built.Len() < 1<<20 {
		side := func() string {
			return strings.Repeat(".", testkit.Pick(rng, 0, 30, 511, 512, 513, 1024, 1025, rng.IntN(3000)))
		}
		built.WriteString(side() + "needle" + side() + testkit.Pick(rng, "\n", "\r\n", "\r") + strings.Repeat("-\n", rng.IntN(2)*rng.IntN(9000)))
	}
	text := built.String()
	ix := indexOf(t, map[string]string{"a.txt": text}, Options{ChunkSize: 5000, Overlap: new(8)})
	for _, limit := range []int64{0, 1 << 20} { // a limit takes the ordered path
		found := 0
		for m, err := range ix.Search(t.Context(), Query{Patterns: []string{"needle"}, Limit: limit}) {
			testkit.Must(t, err)
			before, after := text[strings.LastIndexAny(text[:m.Start], "\r\n")+1:m.Start], text[m.End:]
			after = after[:strings.IndexAny(after, "\r\n")]
			want := m
			if want.Before, want.After = before, after; len(before)+len(after) > longestLine {
				want.Before, want.After = before[max(0, len(before)-cutReach):], after[:min(len(after), cutReach)]
			}
			if want.CutBefore, want.CutAfter = want.Before != before, want.After != after; m != want {
				t.Fatalf("got %+v, want %+v", m, want)
			}
			found++
		}
		if want := strings.Count(text, "needle"); found != want {
			t.Errorf("found %d of %d", found, want)
		}
	}
}
