package index

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/matcher"
)

// shortLines returns lines of a few pieces each, so that many are alike.
func shortLines(rng *rand.Rand, count int) string {
	var text strings.Builder
	text.WriteString(testkit.Pick(rng, "", "\ufeff"))
	for line := range count {
		if line > 0 {
			text.WriteString(testkit.Pick(rng, "\n", "\n", "\r\n", "\r"))
		}
		for range rng.IntN(4) {
			piece := testkit.Pick(rng, "ab", "ab", "AB", "áb", "c", " ", "!", "\u00ad", "南")
			text.WriteString(strings.Repeat(piece, testkit.Pick(rng, 1, 1, 1, 1, 1, 1, 1, testkit.Pick(rng, 2, 2, 2, 2, 2, 2, 2, 300))))
		}
	}
	return text.String()
}

// checkShortLines compares an index, files and a pipe with the oracle, on queries that choose has adapted.
func checkShortLines(t *testing.T, choose func(*rand.Rand, *Query)) {
	t.Parallel()
	matches := 0
	for seed := range testkit.Rounds(4) {
		rng := testkit.Seeded(seed)
		texts := map[string]string{}
		for i := range 3 {
			texts[fmt.Sprint(i, ".txt")] = shortLines(rng, 1+rng.IntN(150))
		}
		s := newShelf(t, texts)
		s.update(Options{ChunkSize: testkit.Pick(rng, 64, 1000), SuffixArray: new(true), Encoding: "utf-8"})
		ix := s.open()
		for range 24 {
			q := Query{Kind: Kind(rng.IntN(4)), IgnoreCase: rng.IntN(3) == 0, Longest: rng.IntN(6) == 0, PerDocument: testkit.Pick[int64](rng, 0, 0, 0, 2)}
			patterns := []string{"ab", "abc", "ab ab", "c南", "ab\nab", "\nab"}
			if q.Kind == Regexp {
				patterns, q.NoUnicode = []string{"a|ab", "(ab)+?", `\S+`, "c.*"}, true
			} else {
				q.Loose, q.Letters = rng.IntN(3) == 0, rng.IntN(4) == 0
			}
			for range 1 + rng.IntN(2) {
				q.Patterns = append(q.Patterns, testkit.Pick(rng, patterns...))
			}
			if isApproximate(q) {
				q.Edits = 1
			}
			if rng.IntN(6) == 0 {
				q.Near, q.Within = "abc", 30
			}
			choose(rng, &q)
			checkAgainstOracle(t, filesOf(t, Options{Encoding: "utf-8"}, s.docs), texts, q)
			trickle := iotest.OneByteReader(strings.NewReader(texts["0.txt"]))
			checkAgainstOracle(t, filesOf(t, Options{Encoding: "utf-8", Stdin: trickle}, StdinPath), map[string]string{StdinPath: texts["0.txt"]}, q)
			q.Matcher = testkit.Pick(rng, matcher.Auto, matcher.SuffixArray)
			matches += checkAgainstOracle(t, ix, texts, q)
		}
	}
	if matches == 0 {
		t.Error("no query matched anything")
	}
}

func TestWholeLinesEqualAPlainScan(t *testing.T) {
	checkShortLines(t, func(rng *rand.Rand, q *Query) { q.WholeLines, q.Invert = true, rng.IntN(5) == 0 })
}

func TestLinesEqualAPlainScan(t *testing.T) {
	checkShortLines(t, func(rng *rand.Rand, q *Query) { q.Lines, q.WholeLines = true, rng.IntN(6) == 0 })
}

func TestAnEmptyMatchSelectsItsLine(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": "one\r\n\r\n  \ntwo\nend ", "b": "\ufeff"}, Options{})
	for pattern, want := range map[string]int{`^$`: 1, `^\s*$`: 2, `\B$`: 3, `x*`: 5} {
		if got := results(t, ix, Query{Patterns: []string{pattern}, Kind: Regexp, Lines: true}); len(got) != want {
			t.Errorf("%s selects %v", pattern, got)
		}
	}
}

func TestALineLongerThanAWindowIsFoundByItsEnd(t *testing.T) {
	texts := map[string]string{"a": "one\n" + strings.Repeat("long ", 300_000) + "tail\ntail"}
	q := Query{Patterns: []string{"tail"}, Lines: true}
	checkAgainstOracle(t, indexOf(t, texts, Options{}), texts, q)
	got := allMatches(t, filesOf(t, Options{Stdin: strings.NewReader(texts["a"] + strings.Repeat("\n", 5<<20))}, StdinPath), q)
	if len(got) != 2 || got[0].Line != 2 || len(got[0].Text) != 1_500_004 {
		t.Errorf("got %d lines", len(got))
	}
}

func TestALooseExpressionMatchesAWholeLineAndNotItsParagraph(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": "  Café au lait \r\ncafe\nnoir\n\nun café\n"}, Options{})
	got := results(t, ix, Query{Patterns: []string{"cafe.*"}, Kind: Regexp, Loose: true, WholeLines: true})
	if len(got) != 2 || got[0].text != "Café au lait" || got[1].text != "cafe" {
		t.Errorf("got %v", got)
	}
}

func TestLinesOfALooseExpressionDoNotDependOnTheChunks(t *testing.T) {
	for seed := range testkit.Rounds(3) {
		rng := testkit.Seeded(seed)
		s := newShelf(t, map[string]string{"a": "\ufeff" + testkit.Awkward(rng, 600), "b": testkit.Awkward(rng, 100)})
		s.update(Options{ChunkSize: 64, Encoding: "utf-8"})
		for _, pattern := range []string{"^", "$", "x*", `\b`, "s.", " a", "k.*f"} {
			q := Query{Patterns: []string{pattern}, Kind: Regexp, Loose: true, Lines: true, Multiline: rng.IntN(3) == 0}
			if got, want := results(t, s.open(), q), results(t, filesOf(t, Options{Encoding: "utf-8"}, s.docs), q); !slices.Equal(got, want) {
				t.Fatalf("seed %d: %q selects %d lines in chunks, and %d in files", seed, pattern, len(got), len(want))
			}
		}
	}
}
