package index

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// ranked returns the passages as "name: text", and checks what must hold of every ranking.
func ranked(t *testing.T, ix *Index, q RankQuery) (texts []string, details []Passage) {
	t.Helper()
	ranking, err := ix.Rank(t.Context(), q)
	testkit.Must(t, err)
	for i, p := range ranking.Passages {
		if len(p.Text) > MaxPassageSize || int64(len(p.Text)) != p.End-p.Start || i > 0 && p.Score > ranking.Passages[i-1].Score {
			t.Errorf("%q: passage %d is %+v", q.Text, i, p)
		}
		for _, other := range ranking.Passages[:i] {
			if other.Document.Path == p.Document.Path && other.Start < p.End && p.Start < other.End {
				t.Errorf("%q: passage %d overlaps a better one", q.Text, i)
			}
		}
		texts = append(texts, filepath.Base(p.Document.Path)+": "+p.Text)
		p.Document = nil
		details = append(details, p)
	}
	return texts, details
}

func TestRankFindsWhatIsHalfRemembered(t *testing.T) {
	ix := indexOf(t, map[string]string{
		"a": "The mill stood idle. A grey horse drank at the river. Nobody came.",
		"b": "The river was high, and the ferry lay on the bank with its rope cut.",
		"c": "Les chevaux mangeaient dans une grange avec les vaches.",
		"d": "Старая лошадь стояла у реки.",
		"e": "老马站在河\n边喝水。",
	}, Options{})
	for text, want := range map[string]string{
		"horses drinking river": "a: A grey horse drank at the river.", "hrose": "a: A grey horse", "river -horse": "b:",
		`river "rope cut"`: "b:", "ferr*": "b:", "+mill river": "a: The mill", "manger": "c:", "лошадью": "d:", "河边": "e:",
	} {
		if got, _ := ranked(t, ix, RankQuery{Text: text}); len(got) == 0 || !strings.HasPrefix(got[0], want) {
			t.Errorf("%q ranks %q, want %q first", text, got, want)
		}
	}
	if got, _ := ranked(t, ix, RankQuery{Text: "river -mill", ByDocument: true}); len(got) != 1 || got[0][0] != 'b' {
		t.Errorf("by document, got %q", got)
	}
	if got, _ := ranked(t, ix, RankQuery{Text: "+horses", Language: "none"}); len(got) != 0 {
		t.Errorf("a required word matched another form: %q", got)
	}
}

// rankingWord draws from a small vocabulary in which some words are far commoner than others.
func rankingWord(rng *rand.Rand) string {
	vocabulary := strings.Fields("the of and horse horses river Rivers sky lofty oak café naïve 南 京 небо неба 42 walk walked zebra quay ﬁre cafe naive C++ C# C 4.2 seaQuay")
	return vocabulary[int(float64(len(vocabulary))*rng.Float64()*rng.Float64()*rng.Float64())]
}

func TestRankPrunesNothingThatMatters(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Rounds(4) {
		rng, files := testkit.Seeded(seed), map[string]string{}
		for i := range 5 {
			var text strings.Builder
			for range rng.IntN(6000) {
				text.WriteString(testkit.Pick(rng, rankingWord(rng), "filler", "padding") + testkit.Pick(rng, " ", " ", " ", " ", ". ", "\r\n", ",    "))
			}
			files[fmt.Sprint(i, "-", rankingWord(rng))] = text.String()
		}
		ix, other := indexOf(t, files, Options{}), indexOf(t, files, Options{ChunkSize: 64 + rng.IntN(5000)})
		for range 16 {
			q := RankQuery{Text: rankingWord(rng), Limit: 1 + rng.IntN(12), ByDocument: rng.IntN(5) == 0, Workers: 1 + rng.IntN(3)}
			for range rng.IntN(6) {
				word := testkit.Pick(rng, rankingWord(rng), rankingWord(rng), "zebra", "quay", "walked", "fire", "hrose", "café", "C++", "4.2", "sea")
				q.Text += fmt.Sprintf(testkit.Pick(rng, " %s", " %s", " %s", " %s", " %s", " +%s", " -%s", " %s*", ` "the %s"`, ` "%s* the"`, " %s %[1]s"), word)
			}
			_, got := ranked(t, ix, q)
			q.NoSieve = true
			if _, want := ranked(t, other, q); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d, %+v:\n got %v\nwant %v", seed, q, got, want)
			}
		}
	}
}
