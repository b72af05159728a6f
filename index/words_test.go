package index

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/fold"
)

func wordsOf(t *testing.T, ix *Index, q WordQuery) (words []Word) {
	t.Helper()
	for w, err := range ix.Words(t.Context(), q) {
		testkit.Must(t, err)
		words = append(words, w)
	}
	return words
}

// A plainItem is a word or an n-gram, counted by the plainest means.
type plainItem struct {
	inside, total int64
	spellings     map[string]int64
	documents     map[string]bool
}

func plainItems(files map[string]string, q WordQuery) (items map[string]*plainItem, inside, everything int64) {
	items, n := map[string]*plainItem{}, max(q.Ngram, 1)
	for name, text := range files {
		isChosen := len(q.Globs) == 0 || name == q.Globs[0]
		if q.List == Frequencies && !isChosen {
			continue
		}
		words, near := testkit.Words(text), map[int]bool{}
		if q.List == Collocates && isChosen {
			for _, m := range plainMatches(text, q.Node.Patterns[0], q.Node) {
				first, _ := slices.BinarySearchFunc(words, int(m.start)+1, func(w []int, at int) int { return w[1] - at })
				next, _ := slices.BinarySearchFunc(words, int(m.end), func(w []int, at int) int { return w[0] - at })
				for i := range q.Span {
					near[first-1-i], near[next+i] = true, true
				}
			}
		}
		for i := 0; i+n <= len(words); i++ {
			spelling := strings.Join(strings.Fields(text[words[i][0]:words[i+n-1][1]]), " ")
			if strings.ContainsAny(spelling, ".,") {
				continue
			}
			item := cmp.Or(items[fold.Loose.String(spelling)], &plainItem{spellings: map[string]int64{}, documents: map[string]bool{}})
			items[fold.Loose.String(spelling)], item.documents[name] = item, true
			item.spellings[spelling]++
			item.total++
			everything++
			if q.List != Collocates && isChosen || near[i] {
				item.inside++
				inside++
			}
		}
	}
	return items, inside, everything
}

func plainWords(files map[string]string, q WordQuery) (words []Word) {
	items, inside, everything := plainItems(files, q)
	for _, folded := range slices.Sorted(maps.Keys(items)) {
		item := items[folded]
		isStopped := slices.ContainsFunc(q.Stop, func(stop string) bool { return slices.Contains(strings.Fields(folded), strings.ToLower(stop)) })
		if isStopped || item.inside < max(q.MinCount, 1) || q.List != Frequencies && item.inside*everything <= item.total*inside {
			continue
		}
		usual := slices.MaxFunc(slices.Collect(maps.Keys(item.spellings)), func(a, b string) int {
			return cmp.Or(cmp.Compare(item.spellings[a], item.spellings[b]), cmp.Compare(a, b))
		})
		w := Word{Text: usual, Count: item.inside, Total: item.total, Documents: int64(len(item.documents))}
		if q.List != Frequencies { // G² as a difference of entropies
			h := func(counts ...int64) (sum float64) {
				for _, n := range counts {
					sum += float64(n) * math.Log(float64(max(n, 1)))
				}
				return sum
			}
			a, b := item.inside, item.total-item.inside
			w.Score = 2 * (h(a, b, inside-a, everything-inside-b, everything) - h(item.total, everything-item.total, inside, everything-inside))
		}
		words = append(words, w)
	}
	slices.SortStableFunc(words, func(a, b Word) int { return cmp.Or(cmp.Compare(b.Score, a.Score), cmp.Compare(b.Count, a.Count)) })
	return words[:min(len(words), cmp.Or(q.Limit, math.MaxInt))]
}

// checkWords compares a list with a plain count, and returns its number of rows.
func checkWords(t *testing.T, seed uint64, ix *Index, files map[string]string, q WordQuery) int {
	t.Helper()
	got, want := wordsOf(t, ix, q), plainWords(files, q)
	for i := range min(len(got), len(want)) {
		if a, b := got[i], want[i]; a.Text != b.Text || a.Count != b.Count || a.Total != b.Total || a.Documents != b.Documents || math.Abs(a.Score-b.Score) > 1e-6 {
			t.Fatalf("seed %d, %+v, row %d:\n got %.200s\nwant %.200s", seed, q, i, fmt.Sprint(a), fmt.Sprint(b))
		}
	}
	if len(got) != len(want) {
		t.Fatalf("seed %d, %+v: got %d rows, want %d", seed, q, len(got), len(want))
	}
	return len(got)
}

func TestWordListsEqualAPlainCount(t *testing.T) {
	t.Parallel()
	rows := 0
	for seed := range testkit.Rounds(3) {
		rng, files := testkit.Seeded(seed), map[string]string{}
		for i, size := range []int{16_000, 3000, 2, 0} { // the first is several steps long
			var text strings.Builder
			for range size {
				text.WriteString(testkit.Pick(rng, "the", "The", "café", "CAFE", "don't", "don’t", "1812", "Небо", "extraordinarily"+testkit.Letters(rng, "aAé", 2),
					testkit.Letters(rng, "abcD", 1+rng.IntN(6))) + testkit.Pick(rng, " ", " ", " ", "\r\n", ", ", ".", "\u00a0   "))
			}
			files[fmt.Sprint(i)] = text.String()
		}
		ix := indexOf(t, files, Options{ChunkSize: 64 + rng.IntN(9000), Encoding: "utf-8"})
		for i := range 12 {
			q := WordQuery{
				List: List(i % 3), Ngram: rng.IntN(5), Limit: testkit.Pick(rng, 0, 1, 40), MinCount: testkit.Pick[int64](rng, 0, 0, 3),
				Stop: testkit.Pick(rng, nil, []string{"THE", "cafe", "don't"}), Workers: 1 + rng.IntN(3),
			}
			ix.engine.WordListMemory = testkit.Pick(rng, 0, 150_000)
			if q.List == Keywords || rng.IntN(3) == 0 {
				q.Globs = []string{testkit.Pick(rng, "0", "1")}
			}
			if q.List == Collocates {
				q.Ngram, q.Span, q.Node = 0, 1+rng.IntN(7), Query{Patterns: []string{testkit.Pick(rng, "abc", "12 the", ".", "Небо, ")}}
			}
			rows += checkWords(t, seed, ix, files, q)
		}
	}
	if rows == 0 {
		t.Error("no list had a row")
	}
}

func TestEachLetterOfAScriptWithoutSpacesIsAWord(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": "南京路，南\n京用Linux"}, Options{})
	var got []string
	for _, w := range wordsOf(t, ix, WordQuery{Ngram: 2}) {
		got = append(got, fmt.Sprint(w.Text, w.Count))
	}
	if want := []string{"南京2", "京用1", "京路1", "用Linux1"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestSortedMatchesAndTheWordsOfDocuments(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "one Red fox zigzags.\nan old,\nFox runs.", "b": "big red fox; éats. FOX"})
	s.update(Options{})
	for _, c := range []Corpus{s.open(), filesOf(t, Options{}, s.docs)} {
		for order, want := range map[Order]string{ByLeft: "a29 b8", ByRight: "b8 a29", ByMatch: "a29 b8"} {
			var got []string
			for _, r := range results(t, c, Query{Patterns: []string{"fox"}, IgnoreCase: true, Order: order, Offset: 1, Limit: 2}) {
				got = append(got, fmt.Sprint(r.name, r.start))
			}
			if strings.Join(got, " ") != want {
				t.Errorf("order %d gives %q, want %s", order, got, want)
			}
		}
		var words []int64
		for n, err := range c.CountByDocument(t.Context(), Query{Patterns: []string{"fox", "e"}, CountWords: true}) {
			testkit.Must(t, err)
			words = append(words, n.Words)
		}
		if !slices.Equal(words, []int64{8, 8, 5, 5}) {
			t.Errorf("the documents have %v words", words)
		}
	}
}

func TestALanguageStandsForItsFunctionWords(t *testing.T) {
	const english, french, russian = "The whale and the war isn’t with us. ", "Les baleines sont dans une mer. ", "Она была на море. "
	for _, c := range []struct{ text, languages, want string }{
		{english, "English", "war whale"},
		{english, "auto", "war whale"}, // The German "war" is a function word.
		{english, "en de", "whale"},
		{"the whale", "none", "the whale"},
		{english + french + russian, "auto", "baleines mer war whale море"},
		{strings.Repeat(english, 100) + "les", "auto", "war whale les"},
	} {
		var got []string
		for _, w := range wordsOf(t, indexOf(t, map[string]string{"a": c.text}, Options{}), WordQuery{StopLanguages: strings.Fields(c.languages)}) {
			got = append(got, w.Text)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s leaves %q, want %s", c.languages, got, c.want)
		}
	}
	for _, name := range []string{"elvish", ""} {
		if err := (&WordQuery{StopLanguages: []string{name}}).Validate(); err == nil || !strings.Contains(err.Error(), "english") {
			t.Errorf("%q: %v", name, err)
		}
	}
}
