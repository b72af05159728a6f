package matcher

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/algo/cascade"
	"github.com/concord-search/concord/internal/test/testkit"
)

func checkSet(t *testing.T, set Set, text string, patterns [][]byte) {
	t.Helper()
	got := make([][]int, len(patterns))
	set.Each([]byte(text), func(pattern, start int) { got[pattern] = append(got[pattern], start) })
	for i, pattern := range patterns {
		slices.Sort(got[i])
		if want := plainStarts(text, string(pattern)); !slices.Equal(got[i], want) {
			t.Fatalf("%q among %d patterns: got %v, want %v", pattern, len(patterns), got[i], want)
		}
	}
}

func randomBatch(seed uint64) (text string, patterns [][]byte) {
	rng := testkit.Seeded(seed)
	alphabet := testkit.Pick(rng, "ab", "a\x00", "abcdefgh ", "aaaaaaaaaaaaaaab")
	text = testkit.Letters(rng, alphabet, rng.IntN(3*cascade.Stride))
	shortest := 1 + rng.IntN(12)
	for range rng.IntN(60) {
		pattern := testkit.Letters(rng, alphabet, shortest+rng.IntN(1<<rng.IntN(7)))
		if start := rng.IntN(len(text) + 1); rng.IntN(2) == 0 && start+len(pattern) <= len(text) {
			pattern = text[start : start+len(pattern)]
		}
		patterns = append(patterns, []byte(pattern))
	}
	return text, patterns
}

func TestSetGivesEachPatternItsOwnAnswer(t *testing.T) {
	forEachAlgorithm(t, func(t *testing.T, algorithm Algorithm) {
		for seed := range uint64(80) {
			text, patterns := randomBatch(seed)
			set, err := NewSet(algorithm, patterns)
			testkit.Must(t, err)
			checkSet(t, set, text, patterns)
		}
	})
}

func TestAhoCorasickWithFewDenseStates(t *testing.T) {
	for seed := range uint64(40) {
		text, patterns := randomBatch(seed)
		slices.SortFunc(patterns, bytes.Compare)
		patterns = slices.CompactFunc(patterns, bytes.Equal)
		checkSet(t, newAhoCorasick(patterns, int(seed)), text, patterns)
	}
}

func TestCascadeHandsRepetitiveTextToTheAutomaton(t *testing.T) {
	patterns := [][]byte{[]byte("aaa")}
	for n := range 60 {
		patterns = append(patterns, []byte(strings.Repeat("a", 10*n)+"b"))
	}
	handedOver := false
	c := cascade.New(patterns, func() cascade.Fallback { handedOver = true; return newAhoCorasick(patterns, denseCells) })
	checkSet(t, c, strings.Repeat("a", 4*cascade.Stride)+"b", patterns)
	if !handedOver {
		t.Error("the cascade walked every level at every position")
	}
}
