package suggest

import (
	"strings"
	"testing"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/test/testkit"
)

func FuzzOnlyWhatExistsIsOffered(f *testing.F) {
	const text = "the old lighthouse, don't go"
	dictionary, err := fuzzy.New(map[string]int64{"the": 1, "old": 1, "lighthouse": 1, "don't": 1, "go": 1})
	testkit.Must(f, err)
	find := func(phrases []string, _ bool) (found []fuzzy.Word, _ error) {
		for _, phrase := range phrases {
			found = append(found, fuzzy.Word{Text: phrase, Count: int64(strings.Count(text, phrase))})
		}
		return found, nil
	}
	f.Add("teh old light house, dont")
	f.Add("'\xff南 theold")
	f.Fuzz(func(t *testing.T, typed string) {
		typed = typed[:min(len(typed), 256)]
		joined := ""
		for _, token := range tokenize(typed) {
			joined += token.word + token.gap
		}
		offers, err := correctText(dictionary, find, typed, selection{Distance: fuzzy.Plausible, Limit: 5})
		if err != nil || joined != typed {
			t.Errorf("%q was cut into %q; %v", typed, joined, err)
		}
		for _, offer := range offers {
			if !strings.Contains(text, offer) {
				t.Errorf("%q: offered %q", typed, offer)
			}
		}
	})
}
