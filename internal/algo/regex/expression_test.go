package regex

import (
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// Package scan compares whole searches with package regexp.

func TestHasCapital(t *testing.T) {
	for pattern, want := range map[string]bool{`a\W\p{Lu}\PL\xFF\x{FF}(?U)(?P<Name>b)`: false, `\\W`: true, `[A-Z]`: true, `(?i:Ж)`: true, `\p{`: false} {
		if HasCapital(pattern) != want {
			t.Errorf("HasCapital(%q) is not %v", pattern, want)
		}
	}
}

func TestMarkIsSeldomWrong(t *testing.T) {
	e, err := Compile(`\bж\w*ing\b`, Options{})
	if err != nil {
		t.Fatal(err)
	}
	text := []byte("жing aжing жings, ж_ing.")
	var marked []int
	for at, mark := range e.NewMachine().Mark(nil, text, 0, len(text)) {
		if mark == MayStart && at < len(text) {
			marked = append(marked, at)
		}
	}
	if !slices.Equal(marked, []int{0, 21}) {
		t.Errorf("marked %v", marked)
	}
}

func TestRunLanesAgreesWithItsTwin(t *testing.T) {
	const rows = 5
	rng, table := testkit.Seeded(1), make([]uint32, rows*rowSize)
	for i := startRow; i < len(table); i++ {
		table[i] = uint32(1+rng.IntN(rows-1))*rowSize | isKnown | uint32(rng.IntN(2))
	}
	for seed := range uint64(2) {
		got := [lanes * laneSize]byte(testkit.RandomBytes(seed, lanes*laneSize))
		want := got
		if all := runLanes(table, &got); all != runLanesPortable(table, &want) || got != want || (all == 0) != (seed == 1) {
			t.Errorf("seed %d: the two differ, or gave %#x", seed, all)
		}
		clear(table[startRow : startRow+rowSize/2])
	}
}
