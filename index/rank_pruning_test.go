package index

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/test/testkit"
)

// sparseText has few hits in each cell, so that the bounds of ranking are tight and any slip in them loses a passage.
// Now and then it has the words of a query close together, with odd things between them.
func sparseText(rng *rand.Rand, query []string, size int) string {
	odd := []string{
		" ", " ", " ", "'", "’", "—", "_", "\r\n", " é ", " ½ ", " £", "\u00A0", " \u00AD ", " \xFF", " ﬃ ", " Ⅷ ", " 南", " небо ", " don't ",
		strings.Repeat(" ", 300), strings.Repeat("\u200B", 40) + " ", " " + strings.Repeat("x", 290) + " ",
	}
	odd = odd[:3+rng.IntN(len(odd)-2)]
	var text strings.Builder
	for text.Len() < size {
		if rng.IntN(150) > 0 {
			fmt.Fprintf(&text, testkit.Pick(rng, "w%d ", "w%d ", "w%d ", "é%d ", "w%d’s "), rng.IntN(300))
			continue
		}
		first := rng.IntN(len(query))
		for _, word := range query[first : first+1+rng.IntN(len(query)-first)] {
			text.WriteString(testkit.Pick(rng, word, word, word, strings.ToUpper(word), word+"s", "and") + testkit.Pick(rng, odd...))
		}
	}
	return text.String()
}

func TestRankPrunesNothingWhereBoundsAreTight(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Rounds(12) {
		rng, files := testkit.Seeded(seed), map[string]string{}
		words := strings.Fields("lofty sky café walker the river the oak")
		switch seed % 4 {
		case 2:
			words = strings.Fields("oak café oak C++ oak cafe C sky sky")
		case 3:
			words = strings.Fields("南京 河边 sky 京河")
		}
		for i := range 4 {
			files[fmt.Sprint(i)] = sparseText(rng, words, rng.IntN(120_000))
		}
		s := newShelf(t, files)
		if seed%2 == 1 {
			s.wordLimits = wordindex.Limits{Texts: 1 << 20, Size: 20_000 + rng.Int64N(50_000), Trifle: 1 << 20}
		}
		s.update(Options{}, ".")
		ix := s.open()
		for range 15 {
			first := rng.IntN(len(words) - 1)
			q := RankQuery{Text: strings.Join(words[first:first+2+rng.IntN(len(words)-first-1)], " "), Limit: 1 + rng.IntN(60)}
			_, got := ranked(t, ix, q)
			q.NoSieve = true
			if _, want := ranked(t, ix, q); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d, %+v:\n got %v\nwant %v", seed, q, got, want)
			}
		}
	}
}
