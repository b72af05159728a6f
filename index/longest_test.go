package index

import (
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/matcher"
)

func TestLongestGivesEachPlaceToOnePattern(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": "New York City, New York, York. banana"}, Options{SuffixArray: new(true)})
	for _, c := range []struct {
		Query
		want []int64
	}{
		{Query{Patterns: []string{"York", "New York", "New York City", "ana"}}, []int64{1, 1, 1, 1}},
		{Query{Patterns: []string{"York City", "New York"}, Matcher: matcher.SuffixArray}, []int64{0, 2}},
		{Query{Patterns: []string{"York", "york", "York"}, IgnoreCase: true}, []int64{3, 0, 3}},
		{Query{Patterns: []string{"Citi", "City"}, Kind: Hamming, Edits: 1}, []int64{0, 1}},
		{Query{Patterns: []string{"York", "New York"}, Near: "New", Within: 1}, []int64{0, 0}},
		{Query{Patterns: []string{"New York City"}, Near: "York", Within: 6}, []int64{1}},
	} {
		c.Longest = true
		if got, err := ix.Count(t.Context(), c.Query); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

// In a text of two letters, every match is decided by a chain of overlaps that goes back over many chunks.
func TestLongestFollowsChainsOfOverlaps(t *testing.T) {
	t.Parallel()
	rng := testkit.Seeded(1)
	for range testkit.Rounds(4) {
		files := map[string]string{"a": strings.Repeat("a", 701), "b": testkit.Letters(rng, "ab", 500), "c": testkit.Letters(rng, "aabAæ ", 500)}
		s := newShelf(t, files)
		s.update(Options{ChunkSize: 64 + rng.IntN(9), Overlap: new(rng.IntN(3))})
		corpora := []Corpus{s.open(), filesOf(t, Options{}, s.docs)}
		for range 20 {
			q := Query{Longest: true, Kind: Kind(rng.IntN(4)), Workers: rng.IntN(5), IgnoreCase: rng.IntN(2) == 0, Limit: testkit.Pick[int64](rng, 0, 0, 40)}
			q.Loose = q.Kind != Regexp && rng.IntN(2) == 0
			if isApproximate(q) {
				q.Edits = 1
			}
			for range testkit.Pick(rng, 1, 3, 20) {
				q.Patterns = append(q.Patterns, testkit.Letters(rng, "aab", 2+rng.IntN(4)))
			}
			if rng.IntN(4) == 0 {
				q.Near, q.Within = "bba", 5
			}
			for _, c := range corpora {
				checkAgainstOracle(t, c, files, q)
			}
		}
	}
}
