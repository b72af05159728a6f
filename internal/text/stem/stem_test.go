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
	counts := map[string]int64{"the": 100, "les": 50, "agus": 1}
	for word := range strings.FieldsSeq("happy happiness happen hope hoping hopping cheval chevaux Лошадь лошадью лоб" +
		" mbád bhád nAthair haal lucrează kitabı İşler illoin vacío vació وبالكتاب") {
		counts[word] = 1
	}
	d, err := fuzzy.New(counts)
	testkit.Must(t, err)
	for _, c := range []struct{ language, word, want string }{
		{"en", "happiness", "happiness happy"}, {"English", "hopes", "hope hoping"}, {"none", "hope", "hope"},
		{"en", "cheval", "cheval"}, {"", "cheval", "cheval chevaux"}, {"", "лошади", "лошадь лошадью"},
		{"ga", "bád", "bhad mbad"}, {"", "bád", ""}, {"ga", "athair", "nathair"}, {"nl", "halen", "haal"}, {"ro", "lucrați", "lucreaza"},
		{"tr", "kitap", "kitabi"}, {"fi", "iloa", "illoin"}, {"es", "vacas", "vacio"}, {"ar", "كتاب", "وبالكتاب"},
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

// The words that are never stemmed, for their prefix or their ending, must be no forms.
func TestEnglishFormsAreAllThatTheStemmerUnites(t *testing.T) {
	const endings = "s es ed ing ings edly ingly e ely ly y ies ied ier iness ness ful fully fulness ment ements er ers al ally alism ality" +
		" alize ation ations ational ator ate ance ancy ence ency ant ent ently able ably ability ible ic ical icate icity ism ist ity" +
		" ive iveness ivity ize izer ization ous ously ousness ion ping ped ward house"
	counts := map[string]int64{}
	for root := range strings.FieldsSeq("hop relat condit sens form adopt recall") {
		counts[root] = 1
		for ending := range strings.FieldsSeq(endings) {
			counts[root+ending] = 1
		}
	}
	d, err := fuzzy.New(counts)
	testkit.Must(t, err)
	f, err := NewFinder(d, "en")
	testkit.Must(t, err)
	stems := map[string]string{}
	for word := range counts {
		stems[word] = named("en").stemsOf([]string{word})[0]
	}
	for word := range counts {
		forms, err := f.Forms(word)
		testkit.Must(t, err)
		for other := range counts {
			if isForm := forms[other] > 0; isForm != (stems[other] == stems[word]) {
				t.Errorf("%q is among the forms of %q: %v", other, word, isForm)
			}
		}
	}
}
