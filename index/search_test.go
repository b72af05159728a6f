package index

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/matcher"
)

// randomShelf returns documents that span several sieve blocks, and their index.
func randomShelf(t *testing.T, rng *rand.Rand) (map[string]string, *Index) {
	files := map[string]string{}
	for i := range 1 + rng.IntN(5) {
		text := testkit.Pick(rng, "", "", "\ufeff")
		for range rng.IntN(8) {
			text += testkit.Awkward(rng, rng.IntN(120)) + testkit.Letters(rng, "bcdghjlmnopq ", rng.IntN(300))
			if rng.IntN(10) == 0 {
				text += strings.Repeat(testkit.Pick(rng, " ", "\u0301", "."), rng.IntN(4500))
			}
		}
		files[fmt.Sprint(i, ".txt")] = text
	}
	compress, segmentSize := rng.IntN(3) == 0, testkit.Pick[int64](rng, 2000, 0)
	if compress { // it takes some bulk for that to pay, and this has little that a query matches
		files["0.txt"], segmentSize = files["0.txt"]+strings.Repeat(strings.Repeat("UVWXYZ", 40)+"\n", 300), 0
	}
	s := newShelf(t, files)
	s.segmentSize = segmentSize
	s.update(Options{
		ChunkSize: testkit.Pick(rng, 64, 65, 100, 1000, 0), Overlap: new(testkit.Pick(rng, 0, 1, 8, 5000)),
		Compress: &compress, SuffixArray: new(true), Encoding: "utf-8", Workers: 1 + rng.IntN(3),
	})
	return files, s.open()
}

// excerpt returns some characters of a document.
func excerpt(rng *rand.Rand, files map[string]string, most int) string {
	text := []rune(strings.TrimRight(files[fmt.Sprint(rng.IntN(len(files)), ".txt")], "UVWXYZ\n") + "a")
	start := rng.IntN(len(text))
	return string(text[start:min(len(text), start+1+rng.IntN(most))])
}

func randomQuery(rng *rand.Rand, files map[string]string, kind Kind) Query {
	q := Query{
		Kind: kind, NoUnicode: kind == Regexp, IgnoreCase: rng.IntN(3) == 0, Loose: kind != Regexp && rng.IntN(2) == 0, Letters: kind != Regexp && rng.IntN(4) == 0, WholeWords: kind != Regexp && rng.IntN(4) == 0,
		Matcher: testkit.Pick(rng, matcher.Auto, testkit.Pick(rng, matcher.Algorithms()...)), Workers: rng.IntN(5), NoSieve: rng.IntN(5) == 0,
	}
	pattern := func() string {
		switch kind {
		case Literal:
			return excerpt(rng, files, 1<<rng.IntN(9))
		case Regexp:
			quoted := func() string {
				return testkit.Pick(rng, `\Q`+excerpt(rng, files, 7)+`\E`, `\Q`+excerpt(rng, files, 7)+`\E`, `[a-z]{3}`, `\PL\pL`)
			}
			glue := func() string {
				return testkit.Pick(rng, "", "", "^", "$", `\b`, ".*", `\w+`, "|", "[ae]?", "(?i:k)", `\S*`)
			}
			return glue() + quoted() + glue() + testkit.Pick(rng, "", "(?:"+quoted()+")+", quoted()) + glue()
		}
		letters := []rune(excerpt(rng, files, testkit.Pick(rng, 6, 30, 100)))
		for range rng.IntN(3) {
			letters = slices.Insert(letters, rng.IntN(len(letters)), testkit.Pick(rng, 'x', 'é', '南'))
		}
		return string(letters)
	}
	for range testkit.Pick(rng, 1, 1, 1, 3, 20-18*min(int(kind), 1)) {
		q.Patterns = append(q.Patterns, pattern())
	}
	if isApproximate(q) {
		q.Edits = rng.IntN(4)
	}
	if rng.IntN(5) == 0 {
		q.Near, q.Within = pattern(), cmp.Or(int64(rng.IntN(1<<rng.IntN(11))), Touching)
		for rng.IntN(3) == 0 {
			q.AlsoNear = append(q.AlsoNear, pattern())
		}
	}
	for rng.IntN(8) == 0 {
		q.And = append(q.And, pattern())
	}
	for rng.IntN(8) == 0 {
		q.Not = append(q.Not, pattern())
	}
	q.Invert, q.PerDocument = kind != Regexp && rng.IntN(8) == 0, testkit.Pick[int64](rng, 0, 0, 0, 0, 0, 1, 3)
	q.SmartCase = kind != Regexp && rng.IntN(4) == 0
	q.Longest = rng.IntN(4) == 0
	if rng.IntN(5) == 0 {
		q.Offset, q.Limit = int64(rng.IntN(3)), int64(rng.IntN(5))
	}
	return q
}

func checkAgainstOracle(t *testing.T, ix Corpus, files map[string]string, q Query) (matches int) {
	t.Helper()
	got, want := results(t, ix, q), oracle(files, q)
	for i := range max(len(got), len(want)) {
		if i >= min(len(got), len(want)) || got[i] != want[i] {
			t.Fatalf("%#v\nmatch %d: got %#v\nwant %#v", q, i, got[i:min(i+1, len(got))], want[i:min(i+1, len(want))])
		}
	}
	wantCounts, byDocument := make([]int64, len(q.Patterns)), map[result]int64{}
	for _, r := range want {
		wantCounts[r.pattern]++
		byDocument[result{name: r.name, pattern: r.pattern}]++
	}
	if counts, err := ix.Count(t.Context(), q); !slices.Equal(counts, wantCounts) {
		t.Fatalf("%#v\nCount = %v, %v; want %v", q, counts, err, wantCounts)
	}
	gotByDocument := map[result]int64{}
	for c, err := range ix.CountByDocument(t.Context(), q) {
		testkit.Must(t, err)
		gotByDocument[result{name: filepath.Base(c.Document.Path), pattern: c.Pattern}] = c.Count
	}
	if !reflect.DeepEqual(gotByDocument, byDocument) {
		t.Fatalf("%#v\nCountByDocument = %v, want %v", q, gotByDocument, byDocument)
	}
	return len(want)
}

func TestEverySearchEqualsAPlainScan(t *testing.T) {
	for kind, name := range []string{Literal: "literal", Regexp: "regexp", Approximate: "approximate", Hamming: "hamming"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			matches := 0
			const usual = 12
			for seed := uint64(0); seed < testkit.Rounds(usual) || matches == 0 && seed < usual; seed++ {
				rng := testkit.Seeded(seed<<2 | uint64(kind))
				files, ix := randomShelf(t, rng)
				if isCompressed := slices.ContainsFunc(ix.engine.Catalog().Segments, (*segment.Segment).IsCompressed); isCompressed != ix.Info().Compress {
					t.Fatalf("seed %d: compressed = %v", seed, isCompressed)
				}
				for range 12 {
					if q := randomQuery(rng, files, Kind(kind)); q.Validate() == nil {
						matches += checkAgainstOracle(t, ix, files, q)
					}
				}
			}
			if matches == 0 {
				t.Error("no query matched anything")
			}
		})
	}
}

func TestAMatchThatSpansBlocksOfWhiteSpacePassesTheSieve(t *testing.T) {
	files := map[string]string{"0.txt": testkit.Letters(testkit.Seeded(1), "xyz ", 4090) + "slow" + strings.Repeat(" ", 15_000) + "greenish boat"}
	ix := indexOf(t, files, Options{})
	for _, q := range []Query{
		{Patterns: []string{"slow greenish boat"}, Loose: true},
		{Patterns: []string{"slew greenish boat"}, Loose: true, Kind: Approximate, Edits: 1},
		{Patterns: []string{`slow\s+greenish`}, Kind: Regexp},
	} {
		if checkAgainstOracle(t, ix, files, q) != 1 {
			t.Errorf("%q has no match", q.Patterns)
		}
	}
}

func TestStrayBytesAreFoundButTheSeparatorIsNot(t *testing.T) {
	files := map[string]string{"0.txt": "one \xff two\x80\x80 é a", "1.txt": "b", "2.txt": ""}
	ix := indexOf(t, files, Options{Encoding: "utf-8", SuffixArray: new(true)})
	for _, algorithm := range []matcher.Algorithm{matcher.Auto, matcher.SuffixArray} {
		checkAgainstOracle(t, ix, files, Query{Patterns: []string{"\xff", "a\xffb", "\x80", "o\x80\x80 \xc3"}, Matcher: algorithm})
	}
}

func TestARangeWithTooManyHitsIsScannedInParts(t *testing.T) {
	q := Query{Patterns: slices.Repeat([]string{"a", "aa"}, 40), OffsetsOnly: true}
	ix, next := indexOf(t, map[string]string{"a": strings.Repeat("a", 5000) + "ab"}, Options{}), 0
	for m, err := range ix.Search(t.Context(), q) {
		if testkit.Must(t, err); m.Start < 5000 && (m.Start != int64(next/80) || m.Pattern != next%80) {
			t.Fatalf("match %d is %+v", next, m)
		}
		next++
	}
	if next != 5000*80+40 || next < maxHits {
		t.Errorf("%d matches", next)
	}
}

func TestAnExpressionKeepsItsContextAlongAVeryLongLine(t *testing.T) {
	files := map[string]string{"0.txt": "ab " + testkit.Letters(testkit.Seeded(1), "ab é", 80_000)}
	ix := indexOf(t, files, Options{})
	for _, pattern := range []string{`^ab|\bb{5}`, `(ba){4}a*|é$`, `(?:ab){3}|`} {
		var got, want [][2]int64
		for _, r := range results(t, ix, Query{Patterns: []string{pattern}, Kind: Regexp, NoUnicode: true}) {
			got = append(got, [2]int64{r.start, r.end})
		}
		for _, r := range plainExpression(files["0.txt"], pattern, Query{}) {
			want = append(want, [2]int64{r.start, r.end})
		}
		if len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s: %d matches, want %d", pattern, len(got), len(want))
		}
	}
}

func TestWholeWordExpressionsTryEveryAlternative(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": "cats cat,cat scat écat _cat_\ncat"}, Options{})
	for pattern, want := range map[string][]int64{"cat|cats": {0, 5, 9, 25, 30}, "^cats?": {0, 30}, "x*": nil} {
		var starts []int64
		for _, r := range results(t, ix, Query{Patterns: []string{pattern}, Kind: Regexp, WholeWords: true}) {
			starts = append(starts, r.start)
		}
		if !slices.Equal(starts, want) {
			t.Errorf("%s: got %v, want %v", pattern, starts, want)
		}
	}
}

func TestTheLineAroundAMatch(t *testing.T) {
	long := strings.Repeat("é", 700)
	ix := indexOf(t, map[string]string{"a": "\ufeffan x\r\n" + long[:800] + "x.\r" + long + "ax" + long}, Options{})
	var got []Match
	for m, err := range ix.Search(t.Context(), Query{Patterns: []string{"x"}}) {
		testkit.Must(t, err)
		got = append(got, Match{Before: m.Before, After: m.After, CutBefore: m.CutBefore, CutAfter: m.CutAfter})
	}
	want := []Match{{Before: "an "}, {Before: long[:800], After: "."}, {Before: long[:256] + "a", After: long[:256], CutBefore: true, CutAfter: true}}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestASearchReadsNoMoreThanItMust(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": strings.Repeat("common words, again\n", 1<<20) + "a rarity"}, Options{})
	var stats Stats
	check := func(what string) {
		if stats.BytesRead == 0 || stats.BytesRead > stats.Bytes/3 || stats.ChunksRead > stats.Chunks/3 {
			t.Errorf("%s: %+v", what, stats)
		}
	}
	q := Query{Patterns: []string{"RARITY"}, IgnoreCase: true, Stats: &stats, Workers: 2}
	results(t, ix, q)
	check("the sieve")
	q.Patterns, q.Limit = []string{"common"}, 3
	results(t, ix, q)
	check("a limit")
	q.Limit = 0
	for _, err := range ix.Search(t.Context(), q) {
		testkit.Must(t, err)
		break
	}
	check("a break")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, last = range ix.Search(ctx, q) {
		cancel()
	}
	if check("cancellation"); !errors.Is(last, context.Canceled) {
		t.Errorf("after cancellation: %v", last)
	}
}

func TestBadQueriesAreRefused(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": "text"}, Options{})
	a := []string{"a"}
	for want, q := range map[string]Query{
		"empty":            {Patterns: []string{"a", ""}},
		"64 KiB":           {Patterns: []string{strings.Repeat("x", MaxPatternSize+1)}},
		"1,000,000":        {Patterns: slices.Repeat(a, MaxPatterns+1)},
		"256 MiB":          {Patterns: slices.Repeat([]string{strings.Repeat("x", MaxPatternSize)}, 4097)},
		"dropped":          {Patterns: []string{"\u0301"}, Loose: true},
		"`(18`":            {Patterns: []string{"(18"}, Kind: Regexp},
		"no letter":        {Patterns: []string{"(\u3099)"}, Letters: true},
		"letters alone":    {Patterns: a, Kind: Regexp, Letters: true},
		"0 to 8":           {Patterns: a, Kind: Hamming, Edits: 9},
		"pattern's length": {Patterns: []string{"né"}, Kind: Approximate, Edits: 2},
		"--suffix-array":   {Patterns: a, Matcher: matcher.SuffixArray},
		"glob":             {Patterns: a, Globs: []string{"["}},
		"negative":         {Patterns: a, Limit: -1},
	} {
		_, err := ix.Count(t.Context(), q)
		if _, ok := errors.AsType[*QueryError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestWarAndPeace(t *testing.T) {
	ix, _, err := OpenTemporary(t.Context(), []string{testkit.CorpusPath(t, "war-and-peace.txt")}, Options{})
	testkit.Must(t, err)
	defer ix.Close()
	patterns := []string{"Prince Andrew", "Natasha", "don't"}
	for loose, want := range map[bool][]int64{false: {983, 0, 0}, true: {1072, 1213, 528}} {
		if counts, err := ix.Count(t.Context(), Query{Patterns: patterns, Loose: loose}); !slices.Equal(counts, want) {
			t.Errorf("loose = %v: %v, %v", loose, counts, err)
		}
	}
}

func TestALargeBatchOfWholeWordsFindsThemBesideAScriptWithoutSpaces(t *testing.T) {
	files := map[string]string{"0.txt": strings.Repeat("用Linux工作 aé工 ", 40)}
	q := Query{Patterns: append(strings.Split("b c d e f g h i j k l m n o p", " "), "用", "工", "Linux", "a"), WholeWords: true}
	for _, q.Loose = range []bool{false, true} {
		if matches := checkAgainstOracle(t, indexOf(t, files, Options{}), files, q); matches != 4*40 {
			t.Errorf("%d matches", matches)
		}
	}
}

func TestEveryQuotationIsFoundWithoutItsPunctuation(t *testing.T) {
	book := string(testkit.Corpus(t, "war-and-peace.txt"))
	ix, rng := indexOf(t, map[string]string{"book": book}, Options{}), testkit.Seeded(1)
	words := regexp.MustCompile(`[\pL\pM\d]+`).FindAllStringIndex(book, -1)
	for range 400 {
		quoted := words[rng.IntN(len(words)-12):][:testkit.Pick(rng, 4, 12)]
		var typed []string
		for _, word := range quoted {
			typed = append(typed, strings.ToLower(book[word[0]:word[1]]))
		}
		q := Query{Patterns: []string{strings.Join(typed, " ")}, Letters: true, WholeWords: true}
		if !slices.ContainsFunc(results(t, ix, q), func(r result) bool { return r.text == book[quoted[0][0]:quoted[len(quoted)-1][1]] }) {
			t.Errorf("%q was not found", q.Patterns)
		}
	}
}
