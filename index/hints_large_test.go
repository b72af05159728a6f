package index

import (
	"fmt"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// A giant is an index that claims to be large.
type giant struct{ *Index }

func (giant) Info() Info { return Info{TextBytes: 1 << 30} }

func TestALongListInALargeIndexIsOnlyLookedUp(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": "Natásha and d’Artagnan, the Old Prince"}, Options{})
	q := Query{Patterns: []string{"natasha", "d'Artagnan", "old prince", "artag"}}
	for i := range 300 {
		q.Patterns = append(q.Patterns, fmt.Sprint("absent", i))
	}
	for corpus, want := range map[Corpus]string{ix: "4 patterns count 0", giant{ix}: "at least 3 patterns count 0"} {
		hints, err := Hints(t.Context(), corpus, Attempt{Query: q, Batch: true, Found: make([]int64, len(q.Patterns))})
		testkit.Must(t, err)
		if len(hints) != 1 || !strings.HasPrefix(hints[0].Message, want) {
			t.Errorf("got %+v, want %q", hints, want)
		}
	}
}
