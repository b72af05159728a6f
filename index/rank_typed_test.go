package index

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// rankedNames returns the names of the documents of the passages, best first, with spaces between them.
func rankedNames(t *testing.T, ix *Index, q RankQuery) string {
	t.Helper()
	texts, _ := ranked(t, ix, q)
	for i := range texts {
		texts[i], _, _ = strings.Cut(texts[i], ":")
	}
	return strings.Join(texts, " ")
}

func TestRankHeedsWhatWasTyped(t *testing.T) {
	ix := indexOf(t, map[string]string{
		"a": "Gate 10.1.11.2 takes C, C and C. Dương, Dương, Dương. Christmas presents.",
		"b": "Gate 10.11.1.2 takes C#. She ate sourdough bread. Christmas, then Christmas.",
		"c": "Gate 101112 takes C++ on .NET. Con \u0111u\u031Bo\u031B\u0300ng.",
		"d": "도서관에서 책을", "e": "학교", "f": "학교에서", "g": "istanbul", "h": "İstanbul",
	}, Options{})
	for text, want := range map[string]string{
		`"10.11.1.2"`: "b", `gate -"10.1.11.2"`: "b c", "takes -C#": "a c", "takes -.NET": "a b", "+C": "a", "C++": "c a b",
		`"ate sour*"`: "b", `"sour* bread"`: "b", `"sour* ate"`: "", "đường": "c a",
		"도서관": "d", "책": "d", "학교": "e f", "İstanbul": "h g",
	} {
		if got := rankedNames(t, ix, RankQuery{Text: text}); got != want {
			t.Errorf("%q ranks %q, want %q", text, got, want)
		}
	}
}

func TestRankCountsAWordAsOftenAsItWasTyped(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": "A rose.", "b": "A rose is a rose is a rose."}, Options{})
	_, once := ranked(t, ix, RankQuery{Text: "rose"})
	_, twice := ranked(t, ix, RankQuery{Text: "rose rose"})
	worth := once[0].Shares[0].Points
	if got := []float64{twice[0].Shares[0].Points, twice[1].Shares[0].Points}; !slices.Equal(got, []float64{2 * worth, worth}) {
		t.Errorf("a word that is worth %v earned %v", worth, got)
	}
}

func TestRankTakesLongerWordsOrCorrections(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": "Hausratversicherung Sicherung reloadTimelines timeless HTTPServer their worthier Maus Krankenhaus 책을 whale whalebone"}, Options{})
	for typed, want := range map[string]string{
		"Versicherung": "Hausratversicherung", "Timelines": "reloadTimelines", "http": "HTTPServer", "thier": "their", "hale": "whale", "책": "책을",
		"Haus": "Hausratversicherung Krankenhaus",
	} {
		ranking, err := ix.Rank(t.Context(), RankQuery{Text: typed, Language: "none"})
		testkit.Must(t, err)
		if len(ranking.Passages) != 1 || len(ranking.Corrections) != 1 || strings.Join(ranking.Corrections[0].Words, " ") != want {
			t.Errorf("%q gave %d passages and the corrections %v, want %q", typed, len(ranking.Passages), ranking.Corrections, want)
		} else if got := ranking.Corrections[0].Typed; got != strings.ToLower(typed) {
			t.Errorf("%q is reported as %q", typed, got)
		}
	}
}

func TestRankCountsNamesOfDocuments(t *testing.T) {
	ix := indexOf(t, map[string]string{"a.txt": "We ate sourdough and pie.", "SourdoughNotes.md": "Mix flour.", "rye.txt": "", "pies.txt": "Bake."}, Options{})
	for text, want := range map[string]string{
		"sourdough": "SourdoughNotes.md a.txt", "rye": "rye.txt", "pies": "pies.txt a.txt", "sourdough -flour": "a.txt", "txt": "",
	} {
		if got := rankedNames(t, ix, RankQuery{Text: text, ByDocument: true}); got != want {
			t.Errorf("%q ranks %q, want %q", text, got, want)
		}
	}
}

func TestRankByDocumentUsesAllOfALongQuery(t *testing.T) {
	var rare strings.Builder
	for i := range 70 {
		fmt.Fprintf(&rare, "w%d ", i)
	}
	ix := indexOf(t, map[string]string{"a": rare.String(), "b": "river river river"}, Options{})
	if got := rankedNames(t, ix, RankQuery{Text: rare.String() + "river", ByDocument: true}); got != "a b" {
		t.Errorf("the documents are %q", got)
	}
}
