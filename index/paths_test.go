package index

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// listed returns the paths of the documents below top, in the index's order.
func listed(s *shelf, top string) (paths []string) {
	s.Helper()
	for d, err := range s.open().Documents() {
		testkit.Must(s, err)
		paths = append(paths, filepath.ToSlash(strings.TrimPrefix(d.Path, top+string(filepath.Separator))))
	}
	return paths
}

func checkListed(s *shelf, top string, want ...string) {
	s.Helper()
	if got := listed(s, top); !slices.Equal(got, want) {
		s.Errorf("the documents are %q, want %q", got, want)
	}
}

func TestAProjectMovedIntoAFolderNamedLikeItsRootKeepsEveryRoot(t *testing.T) {
	s := newShelf(t, map[string]string{"notes/a": "", "src/b": "", "src/out": ""})
	top := filepath.Dir(s.docs)
	s.dir = s.path(".concord")
	s.update(Options{}, "notes", "src")
	for range 2 {
		testkit.Must(t, errors.Join(os.Rename(s.docs, s.docs+".aside"), os.Mkdir(s.docs, 0o700), os.Rename(s.docs+".aside", s.path("src"))))
		s.docs, s.dir = s.path("src"), s.path("src/.concord")
		report, err := Update(t.Context(), s.dir, nil, Options{})
		if err != nil || report.Unchanged+report.Changed != 3 || len(report.Skipped) != 0 {
			t.Fatalf("%+v, %v", report, err)
		}
	}
	checkListed(s, top, "docs/src/src/notes/a", "docs/src/src/src/b", "docs/src/src/src/out")
}

func TestPathsAreInOrderAfterAMove(t *testing.T) {
	s := newShelf(t, map[string]string{"a/1": "", "m/2": ""})
	s.dir = s.path("a/.concord")
	s.update(Options{}, "a", "m")
	testkit.Must(t, os.Rename(s.path("a"), s.path("z")))
	s.dir = s.path("z/.concord")
	checkListed(s, s.docs, "m/2", "z/1")
	testkit.Must(t, second(s.open().Document(s.path("z/1"))))
}

func TestARootThatLandsOnAnotherIsCountedOnce(t *testing.T) {
	s := newShelf(t, map[string]string{"a/1": "word", "z/1": "word"})
	s.dir = s.path("a/.concord")
	s.update(Options{}, "a", "z")
	testkit.Must(t, errors.Join(os.RemoveAll(s.path("z")), os.Rename(s.path("a"), s.path("z"))))
	s.dir = s.path("z/.concord")
	checkListed(s, s.docs, "z/1")
	if s.update(Options{}, "z"); vocabulary(s)["word"] != 1 {
		t.Errorf("the words are %v", vocabulary(s))
	}
}

func TestAFileIsOneDocumentHoweverItIsSpelled(t *testing.T) {
	for _, c := range []struct{ first, second, want []string }{
		{[]string{"real"}, []string{"link"}, []string{"real/a", "real/sub/b"}},
		{[]string{"link"}, []string{"real/sub/b"}, []string{"link/a", "link/sub/b"}},
		{[]string{"link/sub"}, []string{"real"}, []string{"link/sub/b", "real/a"}},
		{[]string{"real/a", "link/a"}, []string{"link", "real"}, []string{"link/sub/b", "real/a"}},
	} {
		s := newShelf(t, map[string]string{"real/a": "", "real/sub/b": ""})
		testkit.Symlink(t, "real", s.path("link"))
		s.update(Options{}, c.first...)
		s.update(Options{}, c.second...)
		checkListed(s, s.docs, c.want...)

		w, err := OpenWriter(s.dir)
		testkit.Must(t, err)
		testkit.Must(t, errors.Join(second(w.Remove(t.Context(), []string{s.path("real/sub")}, Options{})), second(w.Update(t.Context(), nil, Options{})), w.Close()))
		if left := listed(s, s.docs); len(left) != 1 || filepath.Base(left[0]) != "a" {
			t.Errorf("%+v: removing left %q", c, left)
		}
	}
}

func TestAFileIsOneDocumentInAnyLetterCase(t *testing.T) {
	s := newShelf(t, map[string]string{"Shelf/Note.txt": ""})
	if _, err := os.Stat(s.path("SHELF")); err != nil {
		t.Skip("this disk tells cases apart")
	}
	s.update(Options{}, "Shelf")
	s.update(Options{}, "SHELF", "shelf/NOTE.txt")
	checkListed(s, s.docs, "Shelf/Note.txt")
}

func TestFollowingLinksIsRememberedAndGivesWayToRealNames(t *testing.T) {
	s := newShelf(t, map[string]string{"real/a": "", "shelf/b": ""})
	testkit.Symlink(t, "../real", s.path("shelf/linked"))
	if r := s.update(Options{}, "shelf"); len(r.Skipped) != 1 || !r.Skipped[0].IsLink() {
		t.Errorf("skipped %+v", r.Skipped)
	}
	s.update(Options{Follow: new(true)}, "shelf")
	testkit.Must(t, os.Rename(s.path("real"), s.path("unplugged")))
	if r := s.update(Options{}, "shelf"); len(r.Skipped) != 1 || r.Skipped[0].Kind != Unreadable {
		t.Errorf("with the target gone, skipped %+v", r.Skipped)
	}
	checkListed(s, s.docs, "shelf/b", "shelf/linked/a")

	testkit.Must(t, os.Rename(s.path("unplugged"), s.path("real")))
	s.update(Options{}, "real")
	checkListed(s, s.docs, "real/a", "shelf/b")
}

func TestGlobsKeepTheirMeaningInAnotherFolder(t *testing.T) {
	s := newShelf(t, map[string]string{"books/ru/a.txt": "", "books/ru/b.md": "", "books/ru/books/c.md": ""})
	t.Chdir(s.docs)
	s.update(Options{Globs: []string{"books/*/*.txt"}}, "books/ru")
	t.Chdir(t.TempDir())
	s.update(Options{}, "books/ru")
	checkListed(s, s.docs, "books/ru/a.txt")
}

func TestDocumentTakesThePathThatUpdateTook(t *testing.T) {
	s := newShelf(t, map[string]string{"in/a.txt": "text"})
	s.update(Options{})
	t.Chdir(s.docs)
	ix := s.open()
	for _, path := range []string{"in/a.txt", "./in/../in/a.txt", s.path("in/a.txt")} {
		if d, err := ix.Document(path); err != nil || d.Path != s.path("in/a.txt") {
			t.Errorf("%s gave %+v, %v", path, d, err)
		}
	}
	if _, err := ix.Document("a.txt"); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a path that is not in the index gave %v", err)
	}
}
