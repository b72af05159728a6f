package index

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
	"github.com/concord-search/concord/matcher"
)

// vocabularyModes has every mode in which the vocabulary counts.
var vocabularyModes = []Query{
	{}, {IgnoreCase: true}, {SmartCase: true}, {Loose: true},
	{WholeWords: true}, {IgnoreCase: true, WholeWords: true}, {SmartCase: true, WholeWords: true}, {Loose: true, WholeWords: true},
}

// oddPhrases returns short texts with all that makes the edges of words hard.
func oddPhrases(rng *rand.Rand) (phrases []string) {
	for range 25 {
		alphabet := testkit.Pick(rng,
			"ab01٠१²½,. ", "aAb'’`ʼ″ ", "aeé\u0301\u0306\u00ad\u200b\u200dиЙ ", "南かกัำ\u3099ﾞ゛㈱a1", "ﬁæßsSfi™ⓐ_- ", "aιΙ\u0345ᾳ南", "하\u1112\u1161\u11aba'")
		phrases = append(phrases, testkit.Pick(rng, testkit.Awkward(rng, 8), testkit.Letters(rng, alphabet, 12), testkit.Letters(rng, alphabet, 12)))
	}
	return append(phrases, testkit.Letters(rng, "aB1aB1aB1/+", 90), "ab’s ab'S", "s'ab'd", "a\u00adb's", "a\xc3", "\xa9b", "\xe5\x8d")
}

// repetitive returns a text of some phrases. It has few different words for its size, so the vocabulary pays.
func repetitive(rng *rand.Rand, phrases []string, count int) string {
	var text strings.Builder
	for range count {
		text.WriteString(testkit.Pick(rng, phrases...))
		if rng.IntN(30) > 0 {
			text.WriteString(testkit.Pick(rng, " ", "\n", ". "))
		}
	}
	return text.String()
}

// patternsFrom returns pieces of some phrases: those that the vocabulary can count in any mode, and the others.
func patternsFrom(rng *rand.Rand, phrases []string) (fitting, others []string) {
	fitting = []string{"a", "aa", "1"}
	for range 300 {
		phrase := []rune(testkit.Pick(rng, phrases...))
		start := rng.IntN(len(phrase))
		pattern := string(phrase[start:min(len(phrase), start+1+rng.IntN(4))])
		if loose := (Query{Patterns: []string{pattern}, Loose: true}); loose.Validate() != nil {
			continue
		}
		if slices.Contains(fitting, pattern) || slices.Contains(others, pattern) {
			continue
		}
		if fitsEveryMode(pattern) {
			fitting = append(fitting, pattern)
		} else {
			others = append(others, pattern)
		}
	}
	return fitting, others
}

func fitsEveryMode(pattern string) bool {
	return words.FitsStretch(pattern, fold.Exact) && words.FitsStretch(pattern, fold.Case) && words.FitsStretch(pattern, fold.Loose)
}

// checkAgainstScan compares counts with those of a scan of all the text, and returns the matcher that Stats names.
func checkAgainstScan(t *testing.T, ix *Index, q Query) string {
	t.Helper()
	scan := q
	scan.NoSieve = true
	want, err := ix.Count(t.Context(), scan)
	testkit.Must(t, err)
	q.Stats = new(Stats)
	got, err := ix.Count(t.Context(), q)
	testkit.Must(t, err)
	for i, pattern := range q.Patterns {
		if got[i] != want[i] {
			q.Patterns = nil
			t.Fatalf("%+q counts %d by %s, and %d by a scan, in %+v", pattern, got[i], q.Stats.Matcher, want[i], q)
		}
	}
	return q.Stats.Matcher
}

func TestCountsFromTheVocabularyEqualAScanAfterAnyHistory(t *testing.T) {
	for seed := range testkit.Rounds(6) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			rng := testkit.Seeded(seed)
			phrases := oddPhrases(rng)
			files := map[string]string{"empty": "", "small": repetitive(rng, phrases, 60)}
			for i := range 6 {
				files[fmt.Sprint(i)] = repetitive(rng, phrases, 3000)
			}
			// A run at the limit of what is listed, or just over it, lies in a document that stays and in one that goes.
			for _, name := range []string{"0", "1"} {
				files[name] += " " + strings.Repeat("a", words.MaxStretch+rng.IntN(2)) + testkit.Pick(rng, "", " 1", "'a")
			}
			s := newShelf(t, files)
			s.segmentSize = testkit.Pick[int64](rng, 400_000, 1<<20) // By default, the edits would be merged away.
			s.wordLimits = wordindex.DefaultLimits
			s.wordLimits.Size = testkit.Pick(rng, s.wordLimits.Size, 100_000)
			options := Options{Encoding: "utf-8", Compress: new(seed%3 == 0), ChunkSize: testkit.Pick(rng, 0, 1000)}
			fitting, others := patternsFrom(rng, phrases)
			check := func() {
				s.update(options)
				ix := s.open()
				for _, q := range vocabularyModes {
					q.Workers = rng.IntN(4)
					q.Patterns = fitting
					if got := checkAgainstScan(t, ix, q); got != "vocabulary" {
						t.Fatalf("words were counted by %s", got)
					}
					for few := range slices.Chunk(fitting, 4) {
						if q.Patterns = few; q.WholeWords && rng.IntN(3) == 0 { // A few whole words are looked up by their keys.
							checkAgainstScan(t, ix, q)
						}
					}
					q.Patterns = slices.Concat(fitting, others)
					rng.Shuffle(len(q.Patterns), func(i, j int) { q.Patterns[i], q.Patterns[j] = q.Patterns[j], q.Patterns[i] })
					if got := checkAgainstScan(t, ix, q); !strings.HasPrefix(got, "vocabulary+") {
						t.Fatalf("a mixed batch was counted by %s", got)
					}
				}
			}
			check()
			testkit.Must(t, os.Remove(s.path("1")))
			s.write(map[string]string{"small": repetitive(rng, phrases, 70), "empty": "a", "new": repetitive(rng, phrases, 500)})
			check()
			if len(s.open().engine.Catalog().Deleted()) == 0 {
				t.Error("no deleted text was left to subtract")
			}
		})
	}
}

func TestCountsFromTheVocabularyEqualTheOracle(t *testing.T) {
	for seed := range testkit.Rounds(6) {
		rng := testkit.Seeded(seed)
		phrases := slices.DeleteFunc(oddPhrases(rng), func(phrase string) bool { return !utf8.ValidString(phrase) })
		files := map[string]string{"0": strings.Join(phrases, "\n"), "1": repetitive(rng, phrases, 30)}
		// The oracle is slow, so it is spared the bulk that makes the vocabulary pay. No pattern matches that.
		all := maps.Clone(files)
		all["bulk"] = strings.Repeat("UV ", 30_000)
		ix := indexOf(t, all, Options{Encoding: "utf-8"})
		fitting, _ := patternsFrom(rng, phrases)
		for _, q := range vocabularyModes {
			q.Patterns = slices.DeleteFunc(slices.Clone(fitting[:min(len(fitting), 20)]), func(p string) bool { return strings.ContainsAny(p, "uvUV") })
			checkAgainstOracle(t, ix, files, q)
			if got := checkAgainstScan(t, ix, q); got != "vocabulary" {
				t.Fatalf("seed %d: words were counted by %s", seed, got)
			}
		}
	}
}

func TestWhatTheVocabularyCannotKnowIsScanned(t *testing.T) {
	s := newShelf(t, map[string]string{"a": strings.Repeat("to-day today\n", 500), "b": strings.Repeat("today\nnight\n", 200)})
	s.update(Options{})
	ix := s.open()
	document, err := ix.Document(s.path("a"))
	testkit.Must(t, err)
	for _, c := range []struct {
		Query
		want   int64
		listed bool
	}{
		{Query{}, 700, true},
		{Query{Globs: []string{"b"}}, 200, false},
		{Query{Document: document}, 500, false},
		{Query{And: []string{"night"}}, 200, false},
		{Query{Not: []string{"night"}}, 500, false},
		{Query{Near: "night", Within: 1}, 200, false},
		{Query{Letters: true}, 1200, false},
		{Query{Invert: true}, 200, false},
		{Query{Limit: 3}, 3, false},
		{Query{Offset: 3}, 697, false},
		{Query{PerDocument: 3}, 6, false},
		{Query{Longest: true}, 700, false},
		{Query{NoSieve: true}, 700, false},
		{Query{Matcher: matcher.AhoCorasick}, 700, false},
	} {
		c.Patterns, c.Stats = []string{"today", "day", "to"}, new(Stats)
		counts, err := ix.Count(t.Context(), c.Query)
		if testkit.Must(t, err); counts[0] != c.want || strings.Contains(c.Stats.Matcher, "vocabulary") != c.listed {
			t.Errorf("%+v: %d by %s", c, counts[0], c.Stats.Matcher)
		}
	}
}

// Where case is ignored, ι matches an iota subscript, which is a mark and so belongs to the letter before it.
func TestAMatchMayBeginWithTheMarkOnALetterWithoutSpaces(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": strings.Repeat("南\u0345a ", 500)}, Options{})
	for _, q := range vocabularyModes {
		q.Patterns = []string{"ιa", "\u0345A", "\u0345a", "a", "ι"}
		checkAgainstScan(t, ix, q)
	}
}

func TestAFaultInAMixedBatchNamesItsPattern(t *testing.T) {
	ix := indexOf(t, map[string]string{"a": strings.Repeat("some words ", 500)}, Options{})
	for _, faulty := range []string{"", "\u00ad"} {
		_, err := ix.Count(t.Context(), Query{Patterns: []string{"some", "words", "me", faulty}, Loose: true})
		if fault, ok := errors.AsType[*QueryError](err); !ok || fault.Pattern != 3 {
			t.Errorf("%+q: %#v", faulty, err)
		}
	}
}
