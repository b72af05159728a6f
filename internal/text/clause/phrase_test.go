package clause

import (
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
)

// firstMatch returns the first match of a phrase that starts at a token of a text, folded.
func firstMatch(phrase, text string) string {
	folded := fold.Loose.Append(nil, []byte(text))
	for start := range words.Tokens(folded) {
		if end, ok := NewPhrase(phrase).Match(folded, start); ok {
			return string(folded[start:end])
		}
	}
	return ""
}

func TestPhrase(t *testing.T) {
	for _, c := range []struct{ phrase, matches, misses string }{
		{"any one", "Anyone|any-one|any, one", "any two"},
		{"10.11.1.2", "at 10.11.1.2.|10.11.1.2:80", "10.1.11.2|101112|10.11.1.2.5|9.10.11.1.2"},
		{"1.5 mg", "1.5mg|(1.5 MG)", "15 mg|1-5 mg|1. 5 mg"},
		{"15 mg", "15 mg", "1.5 mg|1,5 mg|0.15 mg"},
		{"1,000", "1000|1 000", "1.000|10,00"},
		{"2020-1-12", "2020/1/12", "2020-11-2"},
		{"C#", "C#.|用C#写", "C|C++|C #"},
		{"C", "C.|c+d|C+", "C#|C++11"},
		{".NET", "on .NET", "net|a.net|so...net"},
		{"50%", "50%", "50"},
		{"ate sour*", "ate sourdough|ate, sour", "late sourdough|ate soup"},
		{"sour* bread", "sourdough bread", "sourdough rye bread|sourdough breads"},
		{"go 1* is", "go 1.26 is", "go 2 is"},
		{"*very* good", "very good", "veryy good"},
	} {
		for text := range strings.SplitSeq(c.matches, "|") {
			if firstMatch(c.phrase, text) == "" {
				t.Errorf("%q does not match %q", c.phrase, text)
			}
		}
		for text := range strings.SplitSeq(c.misses, "|") {
			if got := firstMatch(c.phrase, text); got != "" {
				t.Errorf("%q matches %q in %q", c.phrase, got, text)
			}
		}
	}
}

func FuzzPhrase(f *testing.F) {
	f.Add("C++ 1.5 so* 南京", "c++ 1.5 sour 南京")
	f.Fuzz(func(t *testing.T, phrase, text string) {
		if got := firstMatch(phrase, text); got != "" && !strings.HasPrefix(fold.Letters.String(got), fold.Letters.String(NewPhrase(phrase).Head)) {
			t.Errorf("%q matches %q, which does not start with its head", phrase, got)
		}
	})
}
