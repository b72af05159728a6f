package regex

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/test/testkit"
)

// plainStarts tries the forward automaton at every character.
func plainStarts(m *Machine, text []byte) (starts []int32) {
	for at := 0; at < len(text); {
		run := m.Begin(text, at, nil)
		if _, end := run.Advance(text, at, len(text), true); end >= 0 || !run.Over() && run.Finish() {
			starts = append(starts, int32(at))
		}
		_, size := utf8.DecodeRune(text[at:])
		at += size
	}
	return starts
}

func TestABitProgramFindsEveryStart(t *testing.T) {
	found := 0
	for seed := range testkit.Rounds(600) {
		rng := testkit.Seeded(seed)
		var pattern string
		for range 1 + rng.IntN(4) {
			pattern += testkit.Pick(rng, "a", "ab ", "ж", "жa", ".", `\w`, `\S`, "[^a]", `\b`, `\B`, "^", "$", "(?i:kab)", "(?i:Ж)", "(ab|b ж|)", "(a|bb)", "\ufffd")
			pattern += testkit.Pick(rng, "", "", "", "*", "+", "?", "{2}")
		}
		e, err := Compile(pattern, Options{ASCII: rng.IntN(2) == 0})
		testkit.Must(t, err)
		if e.bits() == nil {
			continue
		}
		var pieces strings.Builder
		for range testkit.Pick(rng, 40, 40, 40, 40, 40, 40, 40, 7000) {
			pieces.WriteString(testkit.Pick(rng, "a", "a", "b", "ab ", " ", "ж", "Ж", "南", "KAb", "\u212a", "\n", "\r\n", "\x80", "\xd0"))
		}
		text, m := []byte(pieces.String()), e.NewMachine()
		from, to := rng.IntN(20), len(text)-rng.IntN(20)
		got := m.AppendStarts(nil, text, from, to)
		for _, start := range plainStarts(m, text) {
			if _, has := slices.BinarySearch(got, start); has {
				found++
			} else if from <= int(start) && int(start) < to {
				t.Fatalf("seed %d: %q starts at %d, in %.40q", seed, pattern, start, text[start:])
			}
		}
	}
	if found == 0 {
		t.Error("nothing matched")
	}
}

func TestABitProgramIsExactForSimpleExpressionsInASCII(t *testing.T) {
	text := []byte(testkit.Letters(testkit.Seeded(1), "ab \n", 5000) + "\n\n\n")
	for _, pattern := range []string{`ab \w+ b`, `^a.*b$`, `\b(a|bb)?ab\b`} {
		e, err := Compile(pattern, Options{})
		testkit.Must(t, err)
		m := e.NewMachine()
		got := slices.DeleteFunc(m.AppendStarts(nil, text, 0, len(text)), func(at int32) bool { return at >= 5000 })
		if want := plainStarts(m, text); len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s: %d starts, and not %d", pattern, len(got), len(want))
		}
	}
}
