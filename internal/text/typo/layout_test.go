package typo

import (
	"slices"
	"strings"
	"testing"
)

func TestEachLayoutHasEveryKey(t *testing.T) {
	for _, l := range layouts {
		if n := len(strings.Split(l.keys, " ")); n != len(usKeys) {
			t.Errorf("the layout of %c has %d keys, want %d", l.first, n, len(usKeys))
		}
	}
}

func TestRetypingGoesEitherWay(t *testing.T) {
	for us, other := range map[string]string{
		"K.,jdm b ;bpym": "Любовь и жизнь", "{jhjij": "Хорошо", "Erhf]yf": "Україна", "Logow": "Λογος", "akuo": "שלום", ",urv": "תורה",
		"Hpl]": "أحمد", "sbl": "سلام", "light": "مهلاف",
	} {
		all := func(rune) bool { return true }
		if got := Retyped(us, all); !slices.Contains(got, other) {
			t.Errorf("Retyped(%q) = %q, without %q", us, got, other)
		}
		if got := Retyped(other, all); !slices.Contains(got, us) {
			t.Errorf("Retyped(%q) = %q, without %q", other, got, us)
		}
	}
	if got := Retyped("word", func(rune) bool { return false }); got != nil {
		t.Errorf("with no other alphabet: %q", got)
	}
}
