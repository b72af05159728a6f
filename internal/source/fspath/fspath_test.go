package fspath

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func linkedTree(t *testing.T) (top string) {
	top = new(Resolver).Real(t.TempDir())
	testkit.WriteFiles(t, top, map[string]string{"deep/docs/Note.txt": "", "deep/other": "", "other": ""})
	testkit.Symlink(t, "deep/docs", filepath.Join(top, "link"))
	return top
}

func TestRealPathsHaveNoLinks(t *testing.T) {
	top, r := linkedTree(t), new(Resolver)
	testkit.Symlink(t, "loop", filepath.Join(top, "loop"))
	for path, want := range map[string]string{"link/Note.txt": "deep/docs/Note.txt", "link/gone/a": "deep/docs/gone/a", "loop": "loop"} {
		if got := r.Real(filepath.Join(top, path)); got != filepath.Join(top, want) {
			t.Errorf("%s is really %s", path, got)
		}
	}
}

func TestRealPathsAreSpelledAsOnTheDisk(t *testing.T) {
	top := new(Resolver).Real(t.TempDir())
	testkit.WriteFiles(t, top, map[string]string{"Docs/Note.txt": ""})
	other := filepath.Join(top, "DOCS", "note.TXT")
	want := filepath.Join(top, "Docs", "Note.txt")
	if _, err := os.Stat(other); err != nil {
		want = other // this disk tells cases apart, so that is another file
	}
	if got := new(Resolver).Real(other); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDotsAfterALinkLeadToTheParentOfItsTarget(t *testing.T) {
	top := linkedTree(t)
	t.Chdir(filepath.Join(top, "link"))
	for path, want := range map[string]string{"../other": "deep/other", "Note.txt": "link/Note.txt"} {
		if got, err := Absolute(path); got != filepath.Join(top, want) {
			t.Errorf("%s is %s, %v", path, got, err)
		}
	}
}
