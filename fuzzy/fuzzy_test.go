package fuzzy

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// plainDistance is the textbook table; with swaps it is the optimal string alignment.
func plainDistance(a, b string, swaps bool) int {
	from, to := []rune(" "+a), []rune(" "+b)
	table := make([][]int, len(from))
	for i := range from {
		table[i] = make([]int, len(to))
		for j := range to {
			switch {
			case i == 0 || j == 0:
				table[i][j] = i + j
			case from[i] == to[j]:
				table[i][j] = table[i-1][j-1]
			default:
				table[i][j] = 1 + min(table[i-1][j], table[i][j-1], table[i-1][j-1])
				if swaps && i > 1 && j > 1 && from[i] == to[j-1] && from[i-1] == to[j] {
					table[i][j] = min(table[i][j], 1+table[i-2][j-2])
				}
			}
		}
	}
	return table[len(from)-1][len(to)-1]
}

func TestDistances(t *testing.T) {
	rng := testkit.Seeded(1)
	word := func() string { return testkit.Letters(rng, "abя南", rng.IntN(1<<rng.IntN(9))) }
	for range 1000 {
		a, b, c := word(), word(), word()
		if got, want := Levenshtein(a, b), plainDistance(a, b, false); got != want {
			t.Fatalf("Levenshtein(%q, %q) = %d, want %d", a, b, got, want)
		}
		d, aligned := Damerau(a, b), plainDistance(a, b, true)
		if d > aligned || aligned <= 2 && d != aligned || d != Damerau(b, a) || d > Damerau(a, c)+Damerau(c, b) {
			t.Fatalf("Damerau(%q, %q) = %d, by way of %q", a, b, d, c)
		}
	}
	if Damerau("ca", "abc") != 2 {
		t.Error("Damerau cannot insert between swapped characters")
	}
	if d, err := Hamming("naïve", "naivé"); d != 2 || err != nil {
		t.Errorf("Hamming = %d, %v", d, err)
	}
	if _, err := Hamming("a", "ab"); !errors.Is(err, ErrUnequalLengths) {
		t.Errorf("Hamming of unequal lengths: %v", err)
	}
}

func mustNew(t testing.TB, counts map[string]int64) *Dictionary {
	t.Helper()
	d, err := New(counts)
	testkit.Must(t, err)
	return d
}

func keysOf(entries []entry) (keys []string) {
	for _, e := range entries {
		keys = append(keys, e.key)
	}
	return keys
}

func TestFSTAndTreeEqualAFullScan(t *testing.T) {
	rng, counts := testkit.Seeded(2), map[string]int64{}
	word := func() string {
		return testkit.Pick(rng, "", "", "", "достопримечательность") + testkit.Letters(rng, "abcя南", 1+rng.IntN(8))
	}
	for range 1500 {
		counts[word()] = 1
	}
	d, all := mustNew(t, counts), slices.Sorted(maps.Keys(counts))
	for range 150 {
		key, edits, radius := word(), rng.IntN(4), rng.IntN(6)
		check := func(name string, got []entry, near func(other string) bool) {
			want := slices.DeleteFunc(slices.Clone(all), func(other string) bool { return !near(other) })
			if !slices.Equal(keysOf(got), want) {
				t.Fatalf("%s for %q (%d, %d): got %q, want %q", name, key, edits, radius, keysOf(got), want)
			}
		}
		check("FST", d.gather(func(l *layer, yield func(int)) { l.searchFST([]rune(key), edits, yield) }),
			func(other string) bool { return plainDistance(key, other, true) <= edits })
		check("tree", d.gather(func(l *layer, yield func(int)) { l.searchTree([]rune(key), radius, yield) }),
			func(other string) bool { return Levenshtein(key, other) <= radius })
		check("neighbours", d.neighbours(key),
			func(other string) bool { n, err := Hamming(key, other); return err == nil && n <= 1 })
	}
}

func encode(t testing.TB, counts map[string]int64) []byte {
	t.Helper()
	var encoded bytes.Buffer
	testkit.Must(t, Write(&encoded, counts))
	return encoded.Bytes()
}

func sectionOf(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func TestLayersAddUp(t *testing.T) {
	d, err := Open(
		sectionOf(encode(t, map[string]int64{"Cafe": 5, "café": 3, "cart": 2, "cane": 1, "dog": 9})),
		sectionOf(encode(t, map[string]int64{"Cafe": -4, "cart": -2, "cape": 7})),
		sectionOf(encode(t, nil)))
	testkit.Must(t, err)
	want := []Word{{"cape", 7}, {"café", 4}, {"cane", 1}}
	if got, err := d.Complete("CA", 9); !slices.Equal(got, want) {
		t.Errorf("Complete = %v, %v", got, err)
	}
	if got, err := d.Lookup("cart"); got.Count != 0 || err != nil {
		t.Errorf("Lookup of a removed word = %v, %v", got, err)
	}
}

func TestSuggest(t *testing.T) {
	d := mustNew(t, map[string]int64{
		"the": 9000, "thee": 2, "ten": 300, "physician": 4, "Natásha": 50, "don't": 40, "done": 90,
		"misunderstanding": 3, "достопримечательность": 1,
	})
	for typed, want := range map[string]string{
		"teh": "the", "thee": "thee", "fisician": "physician", "natasha": "Natásha", "dont": "don't",
		"missunderrstendeng": "misunderstanding", "mitsundrstamdinng": "misunderstanding", "достопримичательность": "достопримечательность",
		"xqzv": "", "qwertyuiop": "", strings.Repeat("long", 40): "", "\u0301": "",
	} {
		suggestions, err := d.Suggest(typed, Plausible, 1)
		testkit.Must(t, err)
		if got := append(suggestions, Suggestion{})[0].Text; got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
	if got, _ := d.Suggest("fisician", 2, 5); len(got) != 0 {
		t.Errorf("within two edits: %v", got)
	}
}

func TestLadder(t *testing.T) {
	counts := map[string]int64{}
	for word := range strings.FieldsSeq("cold bold bolt cord card ward warm wart zzzz on") {
		counts[word] = 1
	}
	d := mustNew(t, counts)
	for to, want := range map[string]int{"warm": 5, "cold": 1, "zzzz": 0, "on": -1, "worm": -1} {
		if chain, err := d.Ladder(t.Context(), "cold", to); len(chain) != max(want, 0) || (err != nil) != (want < 0) {
			t.Errorf("to %s: %v, %v", to, chain, err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(encode(f, map[string]int64{"Cafe": 5, "café": 3, "cart": 2, "cane": 1}))
	f.Fuzz(func(t *testing.T, data []byte) {
		d, err := Open(sectionOf(data))
		if err == nil {
			_, suggestErr := d.Suggest("cafes", 4, 5)
			_, completeErr := d.Complete("ca", 5)
			err = errors.Join(suggestErr, completeErr, d.Spellings(func(string, int64) {}))
		}
		if err != nil && !errors.Is(err, ErrMalformed) {
			t.Errorf("unexpected error: %v", err)
		}
	})
}
