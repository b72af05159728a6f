package index

import (
	"fmt"
	"io"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/concord-search/concord/internal/test/testkit"
)

func filesOf(t *testing.T, options Options, paths ...string) *Files {
	t.Helper()
	files, err := OpenFiles(t.Context(), paths, options)
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, files.Close()) })
	return files
}

func TestFilesAndPipesEqualAPlainScan(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Rounds(12) {
		rng := testkit.Seeded(seed)
		texts, _ := randomShelf(t, rng)
		texts["0.txt"] = strings.TrimRight(texts["0.txt"], "UVWXYZ\n")
		s := newShelf(t, texts)
		for range 16 {
			q := randomQuery(rng, texts, Kind(rng.IntN(4)))
			q.Matcher = ""
			if q.Validate() != nil {
				continue
			}
			checkAgainstOracle(t, filesOf(t, Options{Encoding: "utf-8"}, s.docs), texts, q)
			trickle := iotest.HalfReader(iotest.DataErrReader(strings.NewReader(texts["0.txt"])))
			checkAgainstOracle(t, filesOf(t, Options{Encoding: "utf-8", Stdin: trickle}, StdinPath), map[string]string{StdinPath: texts["0.txt"]}, q)
		}
	}
}

func allMatches(t *testing.T, c Corpus, q Query) (all []Match) {
	t.Helper()
	for m, err := range c.Search(t.Context(), q) {
		testkit.Must(t, err)
		if len(all)%997 == 0 {
			text := make([]byte, len(m.Text))
			if n, _ := m.Document.ReadAt(text, m.Start); string(text[:n]) != m.Text {
				t.Fatalf("%s has %q at %d, not %q", m.Document.Path, text[:n], m.Start, m.Text)
			}
		}
		m.Document = &Document{Path: m.Document.Path, Encoding: m.Document.Encoding}
		all = append(all, m)
	}
	return all
}

// These files are many windows long, and some show their encoding only at the very end.
func TestLargeFilesGiveTheAnswersOfAnIndex(t *testing.T) {
	rng := testkit.Seeded(1)
	plain := testkit.Letters(rng, "abcdefgh    \n", 400<<10)
	latin1, _ := charmap.Windows1252.NewEncoder().String(plain + " le café est déjà servi à côté\n")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain + "é")
	s := newShelf(t, map[string]string{
		"awkward": "\ufeff" + testkit.Awkward(rng, 60_000), "latin1": latin1, "wide": wide, "stray": strings.Repeat("é南", 60_000) + "\xff abc",
		"line": strings.ReplaceAll(plain, "\n", " "), "binary": "abc" + string(testkit.RandomBytes(1, 200<<10)), "empty": "",
	})
	s.update(Options{})
	ix := s.open()
	for _, q := range []Query{
		{Patterns: []string{"ab", "é "}}, {Patterns: []string{"a b c", "CAFE"}, Loose: true}, {Patterns: []string{"abcd"}, Near: "hgfe", Within: 150_000},
		{Patterns: []string{`\bab\w+`, `abc.*hgf`}, Kind: Regexp}, {Patterns: []string{`(?s)abcd.*?hgf`}, Kind: Regexp, Multiline: true},
		{Patterns: []string{`ab \w+ c.*hh`}, Kind: Regexp, Loose: true}, {Patterns: []string{"a"}, Invert: true},
		{Patterns: []string{"abc"}, Not: []string{"é"}}, {Patterns: []string{"abc"}, Offset: 5, Limit: 400, PerDocument: 150},
	} {
		want := allMatches(t, ix, q)
		if got := allMatches(t, filesOf(t, Options{}, s.docs), q); len(want) == 0 || !reflect.DeepEqual(got, want) {
			t.Errorf("%+v: %d matches, and the index has %d", q, len(got), len(want))
		}
	}
	files := filesOf(t, Options{}, s.docs, s.path("wide"))
	var unmatched []string
	for d, err := range files.Unmatched(t.Context(), Query{Patterns: []string{"é"}}) {
		testkit.Must(t, err)
		unmatched = append(unmatched, d.Path)
	}
	report := files.Report()
	if !slices.Equal(unmatched, []string{s.path("empty"), s.path("line")}) || !maps.Equal(report.Guessed, map[string]int{"windows-1252": 1}) ||
		!slices.Equal(report.Skipped, []Skip{{Path: s.path("binary"), Kind: Binary, Reason: "binary"}}) {
		t.Errorf("unmatched %q; report %+v", unmatched, report)
	}
}

func TestAPipeIsSearchedAsItArrives(t *testing.T) {
	for _, q := range []Query{{Patterns: []string{"café"}, WholeWords: true}, {Patterns: []string{`caf\w$`}, Kind: Regexp}} {
		r, w := io.Pipe()
		go fmt.Fprint(w, "plain café\n")
		lines := int64(0)
		for m, err := range filesOf(t, Options{Stdin: r}, StdinPath).Search(t.Context(), q) {
			testkit.Must(t, err)
			if lines++; m.Line != lines {
				t.Errorf("match %d is on line %d", lines, m.Line)
			}
			if lines == 3 {
				break
			}
			go fmt.Fprint(w, "another café\r\n")
		}
	}
}

func TestALongPipeChoosesItsEncodingLateAndCannotBeRepeated(t *testing.T) {
	text := strings.Repeat("nothing but ASCII\n", 400_000) + "le caf\xe9 est d\xe9j\xe0 servi\n"
	files := filesOf(t, Options{Stdin: strings.NewReader(text)}, StdinPath)
	q := Query{Patterns: []string{"café"}}
	if got := results(t, files, q); len(got) != 1 || got[0].line != 400_001 || files.Repeatable() {
		t.Errorf("got %v; repeatable: %v", got, files.Repeatable())
	}
	if _, err := files.Count(t.Context(), q); err == nil {
		t.Error("a spent pipe was searched again")
	}
}

func TestAFileMayShrinkWhileItIsSearched(t *testing.T) {
	const lines = 200_000
	s := newShelf(t, map[string]string{"a": strings.Repeat("one needle\n", lines), "b": "needle"})
	var found int
	var last string
	for m, err := range filesOf(t, Options{}, s.docs).Search(t.Context(), Query{Patterns: []string{"needle"}, Workers: 1}) {
		testkit.Must(t, err)
		if found, last = found+1, m.Document.Path; found == 1 {
			testkit.Must(t, os.Truncate(last, 5))
		}
	}
	if found > lines/2 || last != s.path("b") {
		t.Errorf("%d matches, the last in %s", found, last)
	}
}

func TestTheSieveLosesNoExpressionThatCrossesLines(t *testing.T) {
	gap := strings.Repeat("x", 9000)
	ix := indexOf(t, map[string]string{"a": gap + "\nAlpha" + gap + "\n" + gap + "\r\nomega\n\n" + gap + gap + gap + gap}, Options{})
	for _, q := range []Query{
		{Patterns: []string{`\w+ x+ ÓMEGA`}, Loose: true}, {Patterns: []string{`alpha.*omega`}, Loose: true}, {Patterns: []string{`.*omega`}, Loose: true},
		{Patterns: []string{`Alphax+\nx+\nomega`}, Multiline: true}, {Patterns: []string{`(?s)[AB].*omega`}, Multiline: true},
	} {
		q.Kind, q.Stats = Regexp, new(Stats)
		got := results(t, ix, q)
		sieved := q.Stats.BytesRead < q.Stats.Bytes
		q.NoSieve = true
		if len(got) != 1 || !slices.Equal(got, results(t, ix, q)) || !sieved && q.Patterns[0][0] != '.' {
			t.Errorf("%s: %d matches; sieved: %v", q.Patterns[0], len(got), sieved)
		}
	}
}

// A file is decoded only if its bytes have some ASCII that every match needs. An index decodes them all.
func TestNoEncodingHidesAMatchFromTheScreen(t *testing.T) {
	t.Parallel()
	texts := map[string]string{}
	for i, c := range []struct {
		encoding.Encoding
		text string
	}{
		{unicode.UTF8, "été"}, {unicode.UTF8BOM, "été"}, {charmap.Windows1252, "un été à Paris"}, {japanese.ShiftJIS, "吾輩は猫である。名前はまだ無い。"},
		{japanese.ISO2022JP, "吾輩は猫である。"}, {simplifiedchinese.GB18030, "我们的中国是一个大国 harveſter 这个时候他们说了"},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "plain words"}, {unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "我们"},
	} {
		for _, repeats := range []int{20, 20_000} {
			for _, last := range []string{"", "Harvester moon"} {
				encoded, err := c.NewEncoder().String(strings.Repeat(c.text+"\n", 20) + strings.Repeat("and so on\n", repeats) + last)
				testkit.Must(t, err)
				texts[fmt.Sprint(i, "-", repeats, last)] = encoded
			}
		}
	}
	s := newShelf(t, texts)
	s.update(Options{})
	ix := s.open()
	for _, q := range []Query{
		{Patterns: []string{"Harvester"}}, {Patterns: []string{"harvester"}, IgnoreCase: true}, {Patterns: []string{"été à Paris", "moon"}, Lines: true},
		{Patterns: []string{`(?i)HARVEST\w+`}, Kind: Regexp}, {Patterns: []string{`on\r\nHar`}, Kind: Regexp, Multiline: true},
	} {
		want := allMatches(t, ix, q)
		if got := allMatches(t, filesOf(t, Options{}, s.docs), q); len(want) == 0 || !reflect.DeepEqual(got, want) {
			t.Errorf("%+v: %d matches, and the index has %d", q, len(got), len(want))
		}
	}
}

func TestAnEmptyMatchRulesOutItsLine(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": "one\r\n\r\n  \ntwo\nend "}, Options{})
	for pattern, want := range map[string]int{`^$`: 4, `^\s*$`: 3, `\B$`: 2, `x*`: 0} {
		if got := results(t, ix, Query{Patterns: []string{pattern}, Kind: Regexp, Invert: true}); len(got) != want {
			t.Errorf("%s leaves %v", pattern, got)
		}
	}
}

// The race detector is the judge of this test, as well as the answers.
func TestSuggestSearchesFilesOneAtATime(t *testing.T) {
	s := newShelf(t, map[string]string{"a.txt": "the harbour wall and the ferry boat", "b.txt": "caf\xe9 by the harbour wall"})
	texts := slices.Repeat([]string{"harbor wall", "ferry boot"}, 8)
	lists, err := Suggest(t.Context(), filesOf(t, Options{}, s.docs), texts, SuggestOptions{Workers: 4})
	testkit.Must(t, err)
	for i, list := range lists {
		if want := []string{"harbour wall", "ferry boat"}[i%2]; len(list) == 0 || list[0].Text != want {
			t.Errorf("%q gave %v", texts[i], list)
		}
	}
}

func TestFilesAndAnIndexAgreeOnTitlesAndEmptyArchives(t *testing.T) {
	options := Options{Extractor: unpack(new(atomic.Int64))}
	s := newShelf(t, map[string]string{"book.txt": "The Project Gutenberg eBook\nTitle: Caf\xe9 Tales\nAuthor: Anon\n", "none.zip": pack()})
	indexed, files := s.update(options), filesOf(t, options, s.docs)
	for _, c := range []Corpus{s.open(), files} {
		var titles []string
		for m, err := range c.Search(t.Context(), Query{Patterns: []string{"eBook"}}) {
			testkit.Must(t, err)
			titles = append(titles, m.Document.Title+" by "+m.Document.Author)
		}
		if !slices.Equal(titles, []string{"Café Tales by Anon"}) {
			t.Errorf("%T gave %q", c, titles)
		}
	}
	if direct := files.Report(); len(indexed.Skipped) != 1 || !slices.Equal(direct.Skipped, indexed.Skipped) {
		t.Errorf("the index skipped %v, and the files %v", indexed.Skipped, direct.Skipped)
	}
}
