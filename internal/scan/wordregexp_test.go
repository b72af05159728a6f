package scan

import (
	"fmt"
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/testkit"
	"github.com/concord-search/concord/matcher"
)

func wholeWordsOf(t *testing.T, pattern, line string) (byPlan, byMachine []string) {
	plan, err := NewExpression(pattern, Options{WholeWords: true, Matcher: matcher.Auto})
	testkit.Must(t, err)
	e, _ := plan.(*expression)
	program, err := e.program()
	testkit.Must(t, err)
	collect := func(words *[]string) func(from, to int) {
		return func(from, to int) { *words = append(*words, fmt.Sprint(from, ":", line[from:to])) }
	}
	testkit.Must(t, e.matchLine([]byte(line), collect(&byPlan)))
	eachWholeWord(program, []byte(line), collect(&byMachine))
	return byPlan, byMachine
}

// On a line of Latin letters the plan uses package regexp, which is the machine's twin.
func TestTheWordMachineEqualsPackageRegexp(t *testing.T) {
	rng, found := testkit.Seeded(1), 0
	for range 2000 {
		pattern := testkit.Pick(rng, "a", "[ab]", ".", "(?i:É)")
		for range rng.IntN(4) {
			pattern += testkit.Pick(rng, "a", "b*", "a+?", ".", "|b", "|ab", "(a|ab)", " ", "$", `\b`, "é?", ".*", `[^a]{2}`)
		}
		line := testkit.Letters(rng, "aabé  -", rng.IntN(30))
		want, got := wholeWordsOf(t, pattern, line)
		if found += len(got); !slices.Equal(got, want) {
			t.Fatalf("%s in %q: got %q, want %q", pattern, line, got, want)
		}
	}
	if found == 0 {
		t.Error("nothing matched")
	}
}

func TestWholeWordExpressionsInScriptsWithoutSpaces(t *testing.T) {
	const line = "南京路用Linux工作 Linuxes กี่"
	for pattern, want := range map[string][]string{
		"南.": {"0:南京"}, "用|工": {"9:用", "17:工"}, "Linux": {"12:Linux"}, "inux.": nil, "ก": nil, `ก\pM+`: {"32:กี่"},
	} {
		if got, _ := wholeWordsOf(t, pattern, line); !slices.Equal(got, want) {
			t.Errorf("%s: got %q", pattern, got)
		}
	}
}
