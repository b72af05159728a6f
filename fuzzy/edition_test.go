package fuzzy

import (
	"fmt"
	"os"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// The release of format 1 wrote this layer, from the counts below. It took мой and мои for one
// word, and שלום with and without points for two.
func TestALayerOfEdition1AnswersAsANewOne(t *testing.T) {
	stored, err := os.ReadFile("testdata/edition1.layer")
	testkit.Must(t, err)
	old, err := Open(sectionOf(stored))
	testkit.Must(t, err)
	current := mustNew(t, map[string]int64{"мой": 3, "мои": 2, "Мой": 1, "שָׁלוֹם": 2, "שלום": 1, "café": 4, "дом": 1})
	for typed, count := range map[string]int64{"мой": 4, "мои": 2, "שלום": 3, "cafe": 4, "мо": 0, "שלם": 0} {
		answers := func(d *Dictionary) string {
			return fmt.Sprint(d.Suggest(typed, 2, 5)) + fmt.Sprint(d.Complete(typed, 5))
		}
		if word, err := old.Lookup(typed); word.Count != count || answers(old) != answers(current) {
			t.Errorf("%s: %v, %v\ngot  %s\nwant %s", typed, word, err, answers(old), answers(current))
		}
	}
}
