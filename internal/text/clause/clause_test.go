package clause

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestParse(t *testing.T) {
	for text, want := range map[string][]Clause{
		`lofty sky`:              {{Text: "lofty"}, {Text: "sky"}},
		`+a -b c*`:               {{Text: "a", Role: Required}, {Text: "b", Role: Excluded}, {Text: "c*", IsPrefix: true}},
		`“old oak” -"bare oak"`:  {{Text: "old oak", Role: Required}, {Text: "bare oak", Role: Excluded}},
		`a 6" nail - well-made`:  {{Text: "a"}, {Text: `6"`}, {Text: "nail"}, {Text: "well-made"}},
		`*very* --much + "stray`: {{Text: "*very*"}, {Text: "--much"}, {Text: `"stray`}},
	} {
		if got, err := Parse(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("Parse(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"": "empty", "?!": "no word", "-a": "no word",
		strings.Repeat("a ", MaxWords+1): "1,000", strings.Repeat("+a ", MaxConditions+1): fmt.Sprint(MaxConditions),
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%.20q) gave %v, want an error with %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`+"a b" -c d* «е» 南京`)
	f.Fuzz(func(t *testing.T, text string) {
		clauses, _ := Parse(text)
		for _, c := range clauses {
			if !strings.Contains(text, c.Text) || countWords(c.Text) == 0 || utf8.ValidString(text) && !utf8.ValidString(c.Text) {
				t.Errorf("%q has the clause %q", text, c.Text)
			}
		}
	})
}
