package regex

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/fold"
)

func TestBest(t *testing.T) {
	for expression, want := range map[string]string{
		`kvm_\w+_to_hva`: "_to_hva", `colou?r`: "colour color", `^(foo|barbaz)+\d*`: "foo barbaz",
		`\w+`: "", `abc|\w`: "", `(?:abc)*`: "", `x{3}y`: "xxxy", `a\x{fffd}`: "a",
	} {
		re, err := syntax.Parse(expression, syntax.Perl)
		testkit.Must(t, err)
		if need, _ := NeedOf(re); !slices.Equal(need.Best(), strings.Fields(want)) {
			t.Errorf("%s: %q", expression, need.Best())
		}
	}
}

func (n *Need) metBy(holds func(string) bool) bool {
	switch {
	case n == nil:
		return true
	case n.Literal != "":
		return holds(n.Literal)
	case n.Any != nil:
		return slices.ContainsFunc(n.Any, func(option *Need) bool { return option.metBy(holds) })
	}
	return !slices.ContainsFunc(n.All, func(part *Need) bool { return !part.metBy(holds) })
}

func FuzzEveryMatchMeetsTheNeed(f *testing.F) {
	f.Add(`(?i)a(b|cd)+[x-z]?\bk`, "ACDb K")
	f.Add(`(ab|c*)d{2,3}[^a]`, "abdd\xff")
	f.Fuzz(func(t *testing.T, expression, text string) {
		re, err := regexp.Compile(expression)
		if err != nil {
			return
		}
		tree, _ := syntax.Parse(expression, syntax.Perl)
		need, ignoreCase := NeedOf(tree)
		mode := fold.Exact
		if ignoreCase {
			mode = fold.Case
		}
		for _, match := range re.FindAllString(text, -1) {
			holds := func(s string) bool { return strings.Contains(mode.String(match), mode.String(s)) }
			if !need.metBy(holds) || need != nil && !slices.ContainsFunc(need.Best(), holds) {
				t.Errorf("%s matches %q, which lacks %q", expression, match, need.Best())
			}
		}
	})
}

// Under Go 1.27, (?i)ɤ also matches U+A7CB, which came with Unicode 16.
func TestALiteralIsNotRequiredIfRegexpKnowsMoreCasesOfIt(t *testing.T) {
	tree, err := syntax.Parse("(?i)ɤ", syntax.Perl)
	testkit.Must(t, err)
	if need, _ := NeedOf(tree); (need == nil) != regexp.MustCompile("(?i)ɤ").MatchString("\uA7CB") {
		t.Errorf("need = %+v under Unicode %s", need, unicode.Version)
	}
}
