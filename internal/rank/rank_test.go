package rank

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestParse(t *testing.T) {
	for text, want := range map[string][]clause{
		`lofty sky`:              {{text: "lofty"}, {text: "sky"}},
		`+a -b c*`:               {{text: "a", role: required}, {text: "b", role: excluded}, {text: "c*", prefix: true}},
		`“old oak” -"bare oak"`:  {{text: "old oak", role: required}, {text: "bare oak", role: excluded}},
		`a 6" nail - well-made`:  {{text: "a"}, {text: `6"`}, {text: "nail"}, {text: "well-made"}},
		`*very* --much + "stray`: {{text: "*very*"}, {text: "--much"}, {text: `"stray`}},
	} {
		if got, err := parse(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("parse(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"": "empty", "?!": "no word", "-a": "no word",
		strings.Repeat("a ", maxWords+1): "1,000", strings.Repeat("+a ", maxConditions+1): fmt.Sprint(maxConditions),
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("parse(%.20q) gave %v, want an error with %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`+"a b" -c d* «е» 南京`)
	f.Fuzz(func(t *testing.T, text string) {
		clauses, _ := parse(text)
		for _, c := range clauses {
			if !strings.Contains(text, c.text) || countWords(c.text) == 0 || utf8.ValidString(text) && !utf8.ValidString(c.text) {
				t.Errorf("%q has the clause %q", text, c.text)
			}
		}
	})
}
