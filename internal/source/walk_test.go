package source

import (
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/concord-search/concord/internal/testkit"
)

func checkWalk(t *testing.T, w Walker, root string, want map[string]string) {
	t.Helper()
	entries, err := w.Walk(t.Context(), root)
	testkit.Must(t, err)
	got := map[string]string{}
	for _, entry := range entries {
		testkit.Must(t, entry.Err)
		got[below(entry.Path, root)] = entry.Skip
	}
	if !maps.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestWalkAccountsForEverything(t *testing.T) {
	root := t.TempDir()
	testkit.WriteFiles(t, root, map[string]string{
		".gitignore": BOM + "*.log\r\nout/\r\n", "a.log": "", "out/x.txt": "", "a.txt": "", "a.md": "",
		"sub/.ignore": "!keep.log\n/b.txt", "sub/keep.log": "", "sub/b.txt": "", "sub/deep/b.txt": "", "idx/concord.lock": "",
	})
	if err := os.Symlink("..", filepath.Join(root, "loop")); err != nil {
		t.Skip(err)
	}
	checkWalk(t, Walker{Workers: 3, Globs: Globs{"!*.md"}}, root, map[string]string{
		".gitignore": "hidden", "a.log": "ignored by .gitignore", "out": "ignored by .gitignore", "a.txt": "",
		"a.md": "left out by a glob", "sub/.ignore": "hidden", "sub/keep.log": "", "sub/b.txt": "ignored by .ignore",
		"sub/deep/b.txt": "", "idx": "a Concord index", "loop": "a symbolic link",
	})
	checkWalk(t, Walker{Hidden: true, NoIgnore: true}, filepath.Join(root, "sub"),
		map[string]string{".ignore": "", "keep.log": "", "b.txt": "", "deep/b.txt": ""})
	checkWalk(t, Walker{}, filepath.Join(root, ".gitignore"), map[string]string{"": ""})
}

func TestRulesOfTheEnclosingRepositoryApply(t *testing.T) {
	top := t.TempDir()
	testkit.WriteFiles(t, top, map[string]string{".git/HEAD": "", ".gitignore": "*.o\nout/\n", "src/a.o": "", "src/a.c": "", "out/b.c": ""})
	checkWalk(t, Walker{}, filepath.Join(top, "src"), map[string]string{"a.o": "ignored by .gitignore", "a.c": ""})
	checkWalk(t, Walker{}, filepath.Join(top, "out"), map[string]string{"b.c": ""})
}

func TestGlobs(t *testing.T) {
	root, path := filepath.FromSlash("/home/docs"), filepath.FromSlash("/home/docs/old/a.txt")
	for _, c := range []struct {
		globs Globs
		want  bool
	}{
		{nil, true}, {Globs{"*.txt"}, true}, {Globs{"*.{md,rst}"}, false}, {Globs{"!*.md"}, true}, {Globs{"!old"}, false},
		{Globs{"!home"}, true}, {Globs{"docs/old/*"}, true}, {Globs{"docs/*.txt"}, false}, {Globs{"docs/**/*.txt"}, true},
		{Globs{"/home/**"}, true}, {Globs{"./docs/old/"}, true}, {Globs{"*.txt", "!a.*"}, false}, {Globs{"!a.*", "*.txt"}, true},
	} {
		if got := c.globs.Admit(path, root); got != c.want {
			t.Errorf("%q admit the file: %v", c.globs, got)
		}
	}
	if (Globs{"[a"}).Validate() == nil {
		t.Error("an open bracket is valid")
	}
}
