package index

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/test/testkit"
)

// wordyText returns some words of every kind. The word "needle" is rare enough for only excerpts to be read around it.
func wordyText(rng *rand.Rand, words int) string {
	var text strings.Builder
	for range words {
		switch rng.IntN(400) {
		case 0:
			text.WriteString(testkit.Pick(rng, "needle", "needle the", "aneedle's", "needle needle"))
		case 1:
			text.WriteString(strings.Repeat(testkit.Pick(rng, " ", "-", "a", "南", "a'"), rng.IntN(300)))
		default:
			text.WriteString(testkit.Pick(rng, "the", "The", "THE", "café", "CAFE", "cafe\u0301", "don't", "don’t", "'tis", "rock'n'roll", "1812", "٣٤", "x_1",
				"Небо", "南京", "京a", "が", "Straße", "so\u00adft", "extraordinarily"+testkit.Letters(rng, "aAé", 2), testkit.Letters(rng, "abcD", 1+rng.IntN(5))))
		}
		text.WriteString(testkit.Pick(rng, " ", " ", " ", " ", "\r\n", ", ", ".", "—", "\u00a0 ", "\xff", " \xe4\xb8 "))
	}
	return text.String()
}

// changeWordyFiles writes, replaces and removes some files of a shelf, and refreshes its index.
func changeWordyFiles(rng *rand.Rand, s *shelf, files map[string]string, changes int, withLongStretch bool) {
	for range changes {
		name := fmt.Sprint(rng.IntN(8))
		if _, exists := files[name]; exists && len(files) > 1 && rng.IntN(3) == 0 {
			delete(files, name)
			testkit.Must(s, os.Remove(s.path(name)))
			continue
		}
		files[name] = "a " + wordyText(rng, testkit.Pick(rng, 0, 3, 300, 1500, 1500, 12_000))
		if withLongStretch {
			files[name] += strings.Repeat(testkit.Pick(rng, "long", "南"), 6000) + wordyText(rng, 100)
		}
		s.write(map[string]string{name: files[name]})
	}
	s.update(Options{Encoding: "utf-8"})
}

// noteWordIndexes records which of the cases that matter to word lists an index shows.
func noteWordIndexes(t *testing.T, ix *Index, seen map[string]bool) {
	c := ix.engine.Catalog()
	var mostParts, gaps int
	for _, s := range c.Segments {
		parts, err := new(segment.WordReader).Open(s)
		testkit.Must(t, err)
		mostParts = max(mostParts, len(parts))
		gaps += len(wordindex.Uncovered(parts, s.TextSize()))
	}
	for name, isShown := range map[string]bool{
		"uncovered text": gaps > 0, "several parts": gaps == 0 && mostParts > 1,
		"several segments": gaps == 0 && len(c.Segments) > 1, "deleted documents": gaps == 0 && len(c.Deleted()) > 0,
	} {
		seen[name] = seen[name] || isShown
	}
}

func TestWordListsEqualAPlainCountAfterAnyHistory(t *testing.T) {
	t.Parallel()
	seen := map[string]bool{}
	for seed := range max(testkit.Rounds(4), 4) {
		rng, files := testkit.Seeded(seed), map[string]string{}
		s := newShelf(t, nil)
		s.segmentSize = testkit.Pick[int64](rng, 0, 30_000)
		s.wordLimits = wordindex.DefaultLimits
		switch seed % 4 {
		case 0:
			s.wordLimits.Size = 1 + rng.Int64N(20_000)
		case 1:
			s.wordLimits.Texts = 1 + rng.IntN(600)
		case 2:
			s.wordLimits.Size, s.wordLimits.Trifle = 5000, 100
		}
		for _, changes := range []int{8, 2, 1} {
			changeWordyFiles(rng, s, files, changes, seed%4 == 3 && changes != 1)
			ix := s.open()
			if rng.IntN(2) == 0 {
				ix = withCopies(t, s, files, rng)
			}
			noteWordIndexes(t, ix, seen)
			names := slices.Sorted(maps.Keys(files))
			for i := range 6 {
				q := WordQuery{List: List(i % 3), Limit: testkit.Pick(rng, 0, 0, 7), MinCount: testkit.Pick[int64](rng, 0, 0, 3), Workers: 1 + rng.IntN(3)}
				q.Stop = testkit.Pick(rng, nil, []string{"THE", "don't"})
				ix.engine.WordListMemory = testkit.Pick(rng, 0, 0, 150_000)
				if q.List == Keywords || i >= 3 && rng.IntN(2) == 0 {
					q.Globs = []string{testkit.Pick(rng, names...)}
				}
				if q.List == Collocates {
					q.Span = testkit.Pick(rng, 1, 2, 5, MaxSpan)
					q.Node = Query{Patterns: []string{testkit.Pick(rng, "needle", "needle", "eedle the", "京a—", "the", ".")}}
				}
				if checkWords(t, seed, ix, files, q) > 0 {
					seen[fmt.Sprint("rows of list ", q.List)] = true
				}
			}
		}
	}
	if len(seen) != 7 || slices.Contains(slices.Collect(maps.Values(seen)), false) {
		t.Errorf("the seeds miss a case: %v", seen)
	}
}

// withCopies opens the index of a shelf behind another, which has one of the same files and so hides that copy.
func withCopies(t *testing.T, s *shelf, files map[string]string, rng *rand.Rand) *Index {
	other := *s
	other.dir = t.TempDir()
	other.update(Options{Encoding: "utf-8"}, testkit.Pick(rng, slices.Sorted(maps.Keys(files))...))
	ix, err := OpenAll(other.dir, s.dir)
	testkit.Must(t, err)
	t.Cleanup(func() { _ = ix.Close() })
	return ix
}
