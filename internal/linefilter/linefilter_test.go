package linefilter

import (
	"regexp"
	"regexp/syntax"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/testkit"
)

// check returns whether the filter passes line.
func check(t *testing.T, expression, line string) bool {
	t.Helper()
	re, err := regexp.Compile(expression)
	if err != nil || strings.ContainsAny(line, "\r\n") {
		return true
	}
	tree, _ := syntax.Parse(expression, syntax.Perl)
	f := New(tree)
	passes := f == nil || f.Next([]byte("\r\n"+line+"\n")) >= 0
	if re.MatchString(line) && !passes {
		t.Fatalf("%s matches %q, which was rejected", expression, line)
	}
	return passes
}

func TestTheFilterIsExactOnASCIIAndSafeBeyond(t *testing.T) {
	rng := testkit.Seeded(1)
	for range 3000 {
		expression := testkit.Pick(rng, "", "", "^", "(?i)")
		for range 1 + rng.IntN(4) {
			expression += testkit.Pick(rng, "k", "[a-k]", `\w`, ".", "[^a]", "(a|kb)", "é", `\pL`) + testkit.Pick(rng, "", "", "+", "{2}", "?")
		}
		check(t, expression+testkit.Pick(rng, "", "$", `\b`), testkit.Letters(rng, "akK é\u212a", rng.IntN(8))+testkit.Pick(rng, "", "\xff", "\x80a"))
		line, re := testkit.Letters(rng, "abkK ", rng.IntN(8)), regexp.MustCompile(expression)
		if check(t, expression, line) && !re.MatchString(line) {
			t.Fatalf("%s does not match %q, which passed", expression, line)
		}
	}
}

func FuzzNoMatchIsLost(f *testing.F) {
	f.Add(`(?i)^\w{2}s|[^x]\b$`, "ab\u017f")
	f.Fuzz(func(t *testing.T, expression, line string) { check(t, expression, line) })
}
