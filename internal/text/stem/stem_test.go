package stem

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/test/testkit"
)

func TestForms(t *testing.T) {
	counts := map[string]int64{"the": 100, "les": 50}
	for word := range strings.FieldsSeq("happy happiness happen hope hoping hopping cheval chevaux Лошадь лошадью лоб") {
		counts[word] = 1
	}
	d, err := fuzzy.New(counts)
	testkit.Must(t, err)
	for _, c := range []struct{ language, word, want string }{
		{"en", "happiness", "happiness happy"}, {"English", "hopes", "hope hoping"}, {"none", "hope", "hope"},
		{"en", "cheval", "cheval"}, {"", "cheval", "cheval chevaux"}, {"", "лошади", "лошадь лошадью"},
	} {
		testkit.Must(t, Validate(c.language))
		f, err := NewFinder(d, c.language)
		testkit.Must(t, err)
		forms, err := f.Forms(c.word)
		testkit.Must(t, err)
		if got := strings.Join(slices.Sorted(maps.Keys(forms)), " "); got != c.want {
			t.Errorf("in %q, the forms of %q are %q, want %q", c.language, c.word, got, c.want)
		}
	}
	if err := Validate("klingon"); err == nil || !strings.Contains(err.Error(), "french") {
		t.Errorf("an unknown language gave %v", err)
	}
}
