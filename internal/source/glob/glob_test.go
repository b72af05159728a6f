package glob

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestGlobs(t *testing.T) {
	root, path := filepath.FromSlash("/home/docs"), filepath.FromSlash("/home/docs/old/a.txt")
	for _, c := range []struct {
		globs List
		want  bool
	}{
		{nil, true}, {List{"*.txt"}, true}, {List{"*.{md,rst}"}, false}, {List{"!*.md"}, true}, {List{"!old"}, false},
		{List{"!home"}, true}, {List{"docs/old/*"}, true}, {List{"docs/*.txt"}, false}, {List{"docs/**/*.txt"}, true},
		{List{"/home/**"}, true}, {List{"./docs/old/"}, true}, {List{"*.txt", "!a.*"}, false}, {List{"!a.*", "*.txt"}, true},
	} {
		if got := c.globs.Admit(path, root, ""); got != c.want {
			t.Errorf("%q admit the file: %v", c.globs, got)
		}
	}
	if (List{"[a"}).Validate() == nil {
		t.Error("an open bracket is valid")
	}
}

func TestFoldersAboveTheRootCountOnlyOnTheWayToIt(t *testing.T) {
	root, path := filepath.FromSlash("/home/old/books/ru"), filepath.FromSlash("/home/old/books/ru/a.txt")
	for _, c := range []struct {
		glob, typedIn string
		want          bool
	}{
		{"old/**", "", false}, {"**/old/**", "/home", false}, {"old/books", "", false}, {"*/*.txt", "", false}, {"books/**", "/home", false},
		{"books/ru/*.txt", "", true}, {"books/ru", "", true}, {"books/**", "/home/old", true}, {"*/*.txt", "/home/old/books", true},
	} {
		if got := (List{c.glob}).Admit(path, root, filepath.FromSlash(c.typedIn)); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestShortCutsChangeNothing(t *testing.T) {
	rng, matched := testkit.Seeded(1), 0
	name := func() string { return testkit.Pick(rng, "a", "b", "a.c", "ab", ".c", "é") }
	for range 50_000 {
		root := filepath.FromSlash("/" + name() + "/" + name())
		path, pattern := filepath.Join(root, testkit.Pick(rng, "", name()), name()), ""
		for range 1 + rng.IntN(4) {
			pattern += testkit.Pick(rng, name(), name(), "*", "*", "/", "**", "?", "./", "{a,b}", "[^a]", `\a`)
		}
		got, want := matches(pattern, path, root, filepath.Dir(root)), matchesPlainly(pattern, path, root, filepath.Dir(root))
		if got != want {
			t.Fatalf("%q on %q under %q: %v", pattern, path, root, got)
		} else if got {
			matched++
		}
	}
	if matched < 1000 {
		t.Errorf("only %d matched", matched)
	}
}

func FuzzANegatedGlobTakesTheRest(f *testing.F) {
	f.Add("docs/**/*.{a,b}", "x/y.a")
	f.Fuzz(func(t *testing.T, glob, name string) {
		if (List{glob}).Validate() != nil || strings.HasPrefix(glob, "!") || len(glob)+len(name) > 60 {
			return
		}
		if path := "/docs/" + name; (List{glob}).Admit(path, "/docs", "/") == (List{"!" + glob}).Admit(path, "/docs", "/") {
			t.Errorf("%q and its negation agree on %q", glob, path)
		}
	})
}
