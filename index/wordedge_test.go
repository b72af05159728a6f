package index

import (
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestNoWordHasItsEdgeInsideACharacter(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "infusoriæ ﬁne Maß ½ ㍿ é"})
	s.update(Options{})
	wants := map[string]int{
		"infusoria": 0, "infusoriae": 1, "ine": 0, "fine": 1, "mas": 0, "mass": 1, "1": 0, "2": 0, "1⁄2": 1, "会社": 0, "株式会社": 1,
	}
	for _, c := range []Corpus{s.open(), filesOf(t, Options{}, s.docs)} {
		for _, q := range []Query{
			{Loose: true}, {Loose: true, NoSieve: true}, {Letters: true}, {Loose: true, Kind: Regexp}, {Loose: true, Kind: Approximate}, {Letters: true, Kind: Hamming},
		} {
			q.WholeWords = true
			for pattern, want := range wants {
				q.Patterns = []string{pattern}
				counts, err := c.Count(t.Context(), q)
				testkit.Must(t, err)
				if got := results(t, c, q); len(got) != want || counts[0] != int64(want) {
					t.Errorf("%+v: counted %d and found %v, want %d", q, counts[0], got, want)
				}
			}
		}
		if got := results(t, c, Query{Patterns: []string{"é"[:1], "é"[1:]}, WholeWords: true}); len(got) > 0 {
			t.Errorf("half of é is a word: %v", got)
		}
	}
}
