package expression

import (
	"slices"
	"testing"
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
