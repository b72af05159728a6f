package cluster

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/test/testkit"
)

// unevenFiles returns files that each have many common words of their own, and share some that are rarer in each
// file but commoner in all. So the commonest words of no shard are those of the whole.
func unevenFiles(seed uint64) map[string]string {
	rng, files := testkit.Seeded(seed), map[string]string{}
	for i := range 9 {
		var text strings.Builder
		for own := range 60 {
			text.WriteString(strings.Repeat(fmt.Sprintf("own%dx%d ", i, own), 10+rng.IntN(2)))
		}
		for shared := range 5 {
			text.WriteString(strings.Repeat(fmt.Sprint(testkit.Pick(rng, "shared", "Shared", "sharéd"), shared, " "), 2+rng.IntN(2)))
		}
		for range 20 {
			text.WriteString(testkit.Letters(rng, "abC南", 1+rng.IntN(5)) + testkit.Pick(rng, " ", ". "))
		}
		files[fmt.Sprint(i, ".txt")] = text.String()
	}
	return files
}

func TestWordListsOfUnevenShardsEqualThoseOfOneIndex(t *testing.T) {
	f := newFarm(t, unevenFiles(1))
	names := []string{"a", "b", "c"}
	for i, name := range names {
		f.replica(name, f.index(i+1, len(names)))
	}
	one, err := index.Open(f.index(1, 1))
	testkit.Must(t, err)
	defer one.Close()
	front := f.front(names...)
	for seed := range testkit.Rounds(90) {
		rng := testkit.Seeded(seed)
		q := index.WordQuery{List: index.List(seed % 3), Limit: testkit.Pick(rng, 0, 1, 3, 12, 40, 1<<30), MinCount: testkit.Pick[int64](rng, 0, 0, 2, 12)}
		q.Stop = testkit.Pick(rng, nil, []string{"南", "a", "b", "c"})
		if q.List == index.Keywords || rng.IntN(3) == 0 {
			q.Globs = []string{testkit.Pick(rng, "1*", "[2-7]*")}
		}
		if q.List == index.Collocates {
			q.Node.Patterns = []string{testkit.Pick(rng, "shared", "ab", "absent")}
		} else {
			q.Ngram = testkit.Pick(rng, 0, 0, 2)
		}
		list := func(s index.Searcher) []string {
			return show(s.Words(t.Context(), q), func(*index.Word) **index.Document { return nil })
		}
		_, err := front.Use(t.Context(), false, func(s index.Searcher) error {
			if got, want := list(s), list(one); !slices.Equal(got, want) {
				t.Errorf("seed %d, %+v:\n got %.600s\nwant %.600s", seed, q, fmt.Sprint(got), fmt.Sprint(want))
			}
			return nil
		})
		testkit.Must(t, err)
	}
}

func TestAShardThatMayBeOfAnEarlierReleaseIsSentNoSelection(t *testing.T) {
	inFormat := func(format int) *replica { return &replica{profile: profile{Info: api.Info{Format: format}}} }
	if !canSelect([]*replica{inFormat(3), inFormat(4)}) || canSelect([]*replica{inFormat(3), inFormat(2)}) {
		t.Error("a selection must go to shards of format 3 or later, and to no others")
	}
	encoded, err := (&request{Topic: topicTallies, Words: new(api.WordQuery)}).encode()
	if err != nil || strings.Contains(string(encoded), "Selection") {
		t.Errorf("a request for all tallies is %q, %v", encoded, err)
	}
}
