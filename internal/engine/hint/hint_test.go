package hint

import (
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/grep"
)

func openText(t testing.TB, text string) *grep.Files {
	files, err := grep.Open(t.Context(), []string{api.StdinPath}, api.Options{Stdin: strings.NewReader(text)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = files.Close() })
	return files
}

// The corpus is nil, so any use of it would panic.
func TestASuccessDoesNotUseTheCorpus(t *testing.T) {
	for task := api.SearchTask; task <= api.CompleteTask; task++ {
		q := api.Query{Patterns: []string{"whale", "white whale"}, Globs: []string{"*.txt"}}
		for _, q.Invert = range []bool{false, true} {
			hints, err := Hints(t.Context(), nil, api.Attempt{Task: task, Query: q, Found: []int64{3, 1}, Paths: []string{"a.html"}})
			if hints != nil || err != nil {
				t.Errorf("task %d: got %v, %v", task, hints, err)
			}
		}
	}
}

func TestSureSignsOfAnExpression(t *testing.T) {
	for want, patterns := range map[bool][]string{
		true:  {"^#", "end$", "a|b", `a\|b`, "a.*b", "[a-z]+", "[^ ]", `\d+`, `\bword\b`, "(?i)word", "a{2,3}", `\<word\>`, `a\.b`},
		false: {"a || b", "A | B", "a|=b", "$x$", "$5", "Mr. Darcy", "who?", "C++", "a[i]", `C:\data`, `\begin{x}`, "^(", "^"},
	} {
		for _, pattern := range patterns {
			hints, err := Hints(t.Context(), nil, api.Attempt{Query: api.Query{Patterns: []string{pattern}, Invert: true}, Found: []int64{1}})
			if err != nil || (hints != nil) != want {
				t.Errorf("%s: got %v, %v", pattern, hints, err)
			}
		}
	}
}

func TestFromGNU(t *testing.T) {
	for text, want := range map[string]string{
		`\<a\>`: `\ba\b`, `\(a\|b\)\+`: `(a|b)+`, `a\{2\}`: `a{2}`, `\<f\(x\)`: `\bf\(x\)`, `a\\|b`: `a\\|b`, `a \|\| b`: `a \|\| b`, `\{x\}`: `\{x\}`,
	} {
		if got := fromGNU(text); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestNearestNames(t *testing.T) {
	paths := []string{"/shelf/novels/moby-dick.txt", "/shelf/novels/war-and-peace.txt", "/shelf/Émile.epub"}
	for glob, want := range map[string][]string{
		"moby-dick": {"moby-dick.txt"}, "mobydik.txt": {"moby-dick.txt"}, "war*peace": {"war-and-peace.txt"}, "books/emile": {"Émile.epub"},
		"novles/**": {"novels"}, "*.text": {"*.txt"}, "epub": {"*.epub"}, "dickens": nil,
	} {
		if got := nearestNames(glob, paths); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", glob, got, want)
		}
	}
}

func TestAClosePassageHasMostOfTheRareWords(t *testing.T) {
	for _, c := range []struct {
		sought []soughtWord
		want   bool
	}{
		{[]soughtWord{{29, true}, {63555, true}, {9669, true}, {84, false}}, false},
		{[]soughtWord{{29, true}, {63555, true}, {9669, false}, {84, true}}, true},
		{[]soughtWord{{29, true}, {63555, false}, {9669, false}}, false},
		{[]soughtWord{{1, true}, {1, true}, {0, false}}, true},
		{[]soughtWord{{1, true}, {500, true}, {0, false}}, false},
	} {
		if got := isClose(c.sought); got != c.want {
			t.Errorf("%v: got %v", c.sought, got)
		}
	}
}

// A failed search has at most one hint, and a retry that has a count finds just that many.
func FuzzOneHintWithTrueCounts(f *testing.F) {
	const sentence = "Well, Prince, so the old\nharbour master came. "
	for _, pattern := range []string{"^Well", "harbuor", "old harbour", "well prince", `old\sharbour`, `\<so\>`, " Well", "PRINCE|OLD", "came old"} {
		f.Add(pattern, false)
		f.Add(pattern, true)
	}
	f.Add("well prinse so", true)
	f.Add("came well", true)
	f.Add(strings.Repeat("well prince so the old harbour master came ", 7), false)
	f.Fuzz(func(t *testing.T, pattern string, isExpression bool) {
		files := openText(t, strings.Repeat(sentence, 7))
		q := api.Retry{Regexp: isExpression}.Apply(api.Query{Patterns: []string{pattern}})
		counts, err := files.Count(t.Context(), q)
		if err != nil {
			return
		}
		hints, err := Hints(t.Context(), files, api.Attempt{Query: q, Found: counts})
		if err != nil || len(hints) > 1 {
			t.Fatalf("%q: got %v, %v", pattern, hints, err)
		}
		for _, hint := range hints {
			for _, retry := range hint.Retries {
				if counts, err := files.Count(t.Context(), retry.Apply(q)); retry.Count > 0 && (err != nil || counts[0] != retry.Count) {
					t.Errorf("%q: %+v counts %v, %v", pattern, retry, counts, err)
				}
			}
		}
	})
}
