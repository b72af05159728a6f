package matcher

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/test/testkit"
)

// plainStarts owes nothing to this package, so it checks naive too.
func plainStarts(text, pattern string) (starts []int) {
	for i := range len(text) {
		if strings.HasPrefix(text[i:], pattern) {
			starts = append(starts, i)
		}
	}
	return starts
}

func mustNew(tb testing.TB, algorithm Algorithm, pattern string) Matcher {
	tb.Helper()
	m, err := New(algorithm, []byte(pattern))
	testkit.Must(tb, err)
	return m
}

func check(t *testing.T, m Matcher, text, pattern string) {
	t.Helper()
	want := plainStarts(text, pattern)
	if got := All(m, []byte(text)); !slices.Equal(got, want) {
		t.Fatalf("%.80q in %.80q: All = %v, want %v", pattern, text, got, want)
	}
	if got, want := Index(m, []byte(text)), strings.Index(text, pattern); got != want {
		t.Fatalf("%.80q in %.80q: Index = %d, want %d", pattern, text, got, want)
	}
}

func forEachAlgorithm(t *testing.T, test func(t *testing.T, algorithm Algorithm)) {
	for _, algorithm := range Algorithms() {
		t.Run(string(algorithm), func(t *testing.T) { test(t, algorithm) })
	}
}

func allStrings(alphabet string, longest int) []string {
	all := []string{""}
	for i := 0; len(all[i]) < longest; i++ {
		for _, c := range alphabet {
			all = append(all, all[i]+string(c))
		}
	}
	return all
}

func TestEverySmallInput(t *testing.T) {
	forEachAlgorithm(t, func(t *testing.T, algorithm Algorithm) {
		for alphabet, longest := range map[string]int{"ab": 9, "abc": 5} {
			texts := allStrings(alphabet, longest)
			for _, pattern := range allStrings(alphabet, longest/2+1)[1:] {
				m := mustNew(t, algorithm, pattern)
				for _, text := range texts {
					check(t, m, text, pattern)
				}
			}
		}
	})
}

func TestWordsInAndNotInAText(t *testing.T) {
	forEachAlgorithm(t, func(t *testing.T, algorithm Algorithm) {
		rng := testkit.Seeded(1)
		var words []string
		for range 400 {
			words = append(words, testkit.Letters(rng, "abcdefghé南\x00", 1+rng.IntN(9)))
		}
		text := strings.Join(words, " ")
		for _, word := range words[:100] {
			if Index(mustNew(t, algorithm, word), []byte(text)) < 0 {
				t.Fatalf("%q not found", word)
			}
			for _, pattern := range []string{word, word + "z", "z" + word} {
				check(t, mustNew(t, algorithm, pattern), text, pattern)
			}
		}
	})
}

func TestRepetitiveText(t *testing.T) {
	forEachAlgorithm(t, func(t *testing.T, algorithm Algorithm) {
		rng := testkit.Seeded(2)
		for range 200 {
			unit := testkit.Letters(rng, "ab", 1+rng.IntN(5))
			text := []byte(strings.Repeat(unit, 300+rng.IntN(200)))
			for range rng.IntN(4) {
				text[rng.IntN(len(text))] ^= 'a' ^ 'b'
			}
			start := rng.IntN(len(text) - 200)
			pattern := string(text[start : start+1+rng.IntN(200)])
			check(t, mustNew(t, algorithm, pattern), string(text), pattern)
		}
	})
}

func TestTablesAreThoseInTheComments(t *testing.T) {
	if got := newKMP([]byte("ABCDABD")).border; !slices.Equal(got, []int{0, 0, 0, 0, 1, 2, 0}) {
		t.Errorf("border = %v", got)
	}
	if m := newBoyerMoore([]byte("abcab")); !slices.Equal(m.goodSuffix, []int{3, 3, 3, 5, 1}) || m.period != 3 {
		t.Errorf("goodSuffix = %v, period = %d", m.goodSuffix, m.period)
	}
}

func TestSIMDHandsDenseMatchesToKMP(t *testing.T) {
	for text, want := range map[string]bool{strings.Repeat("a", 9000): true, strings.Repeat("a", 1000) + "b": false} {
		m, handedOver := newSIMD(bytes.Repeat([]byte("a"), 1000)), false
		m.linear = func() *kmp { handedOver = true; return newKMP(m.pattern) }
		if All(m, []byte(text)); handedOver != want {
			t.Errorf("on %d bytes: handed over = %v", len(text), handedOver)
		}
	}
}

func TestBadArguments(t *testing.T) {
	if _, err := New(Auto, nil); !errors.Is(err, ErrEmptyPattern) {
		t.Errorf("New with no pattern: %v", err)
	}
	if _, err := NewSet(Auto, [][]byte{{'a'}, {}}); !errors.Is(err, ErrEmptyPattern) {
		t.Errorf("NewSet with an empty pattern: %v", err)
	}
	if _, err := New("bogus", []byte("a")); err == nil || !strings.Contains(err.Error(), "boyer-moore") {
		t.Errorf("New with an unknown algorithm: %v", err)
	}
}

func TestKernelAtEveryLengthAndAlignment(t *testing.T) {
	page, rng := testkit.GuardedPage(t), testkit.Seeded(3)
	copy(page, testkit.Letters(rng, "aaab", len(page)))
	for _, pattern := range []string{"b", "ab", "bab", "bbabb", strings.Repeat("a", 70) + "bb"} {
		m := newSIMD([]byte(pattern))
		for size := range 280 {
			for gap := range simd.Lanes {
				for _, text := range [][]byte{page[gap:][:size], page[len(page)-gap-size:][:size]} {
					checkKernel(t, m, text)
				}
			}
		}
	}
}

func checkKernel(t *testing.T, m *vectorized, text []byte) {
	t.Helper()
	if got, want := All(m, text), All(naive(m.pattern), text); !slices.Equal(got, want) {
		t.Fatalf("%q in %q: got %v, want %v", m.pattern, text, got, want)
	}
}
