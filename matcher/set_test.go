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

func TestCascadeAndSamplerTakeAnyBatch(t *testing.T) {
	for seed := range uint64(80) {
		text, patterns := randomBatch(seed)
		patterns = append(patterns, []byte("abababababab"))
		slices.SortFunc(patterns, bytes.Compare)
		patterns = slices.CompactFunc(patterns, bytes.Equal)
		fallback := func() cascade.Fallback { return newAhoCorasick(patterns, denseCells) }
		checkSet(t, cascade.New(patterns, fallback), text, patterns)
		patterns = slices.DeleteFunc(patterns, func(pattern []byte) bool { return len(pattern) < cascade.ShortestSampled })
		checkSet(t, cascade.NewSampler(patterns, fallback), text, patterns)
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

func TestSamplerHandsRepetitiveTextToTheAutomaton(t *testing.T) {
	for shortest := cascade.ShortestSampled; shortest < 13; shortest++ {
		patterns := [][]byte{[]byte(strings.Repeat("c", shortest)), []byte(strings.Repeat("a", shortest))}
		for n := range 60 {
			patterns = append(patterns, []byte(strings.Repeat("a", 100+n)+"b"))
		}
		handedOver := false
		s := cascade.NewSampler(patterns, func() cascade.Fallback { handedOver = true; return newAhoCorasick(patterns, denseCells) })
		checkSet(t, s, strings.Repeat("c", 5000)+strings.Repeat("a", 9000)+"b", patterns)
		if !handedOver {
			t.Errorf("with a shortest pattern of %d bytes, the sampler compared every pattern at every sample", shortest)
		}
	}
}

func TestShortPatternsGetAPassOfTheirOwn(t *testing.T) {
	rng := testkit.Seeded(1)
	text := testkit.Letters(rng, "abcd ", 10_000)
	patterns := [][]byte{[]byte("ab"), []byte("abcd ")}
	for range 40 {
		patterns = append(patterns, []byte(text[rng.IntN(9000):][:12+rng.IntN(300)]))
	}
	set := splitByLength(patterns, cascade.GramSize)
	if short, long := nameOf(set[0].set), nameOf(set[1].set); short != "simd" || long != "sampler" {
		t.Errorf("the short patterns go to %s, and the long ones to %s", short, long)
	}
	checkSet(t, set, text, patterns)
}
