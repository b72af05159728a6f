package index

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/iotest"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/test/testkit"
)

func (s *shelf) writer() *Writer {
	w, err := OpenWriter(s.dir)
	testkit.Must(s, err)
	s.Cleanup(func() { _ = w.Close() })
	return w
}

func put(t *testing.T, w *Writer, name, text string) {
	t.Helper()
	testkit.Must(t, w.Put(t.Context(), name, strings.NewReader(text)))
}

func TestAnyHistoryOfPutsEqualsAMap(t *testing.T) {
	rng, s := testkit.Seeded(1), newShelf(t, map[string]string{"file": "kept"})
	s.update(Options{})
	w, committed := s.writer(), map[string]string{s.path("file"): "kept"}
	for round := range 30 {
		pending := maps.Clone(committed)
		for range rng.IntN(8) {
			name := testkit.Pick(rng, "a", "b/c", "../d", "-", "https://example.org/e", s.path("never there"))
			switch rng.IntN(5) {
			case 0:
				testkit.Must(t, w.Delete(t.Context(), name))
				delete(pending, name)
			case 1:
				if w.Put(t.Context(), name, io.MultiReader(strings.NewReader("partial "), iotest.ErrReader(io.ErrUnexpectedEOF))) == nil {
					t.Fatal("a text that broke off was put")
				}
			default:
				pending[name] = testkit.Letters(rng, "ab ", rng.IntN(40))
				put(t, w, name, pending[name])
			}
		}
		switch rng.IntN(4) {
		case 0:
			testkit.Must(t, w.Close())
			w, pending = s.writer(), committed
		case 1:
			testkit.Must(t, second(w.Update(t.Context(), nil, Options{Compact: rng.IntN(2) == 0})))
		default:
			testkit.Must(t, w.Commit(t.Context()))
		}
		committed = pending

		got, words := map[string]string{}, map[string]int64{}
		for d, err := range s.open().Documents() {
			testkit.Must(t, err)
			text, err := io.ReadAll(io.NewSectionReader(d, 0, d.Size))
			if got[d.Path] = string(text); err != nil || d.Changed() || d.IsFile() != (d.Path == s.path("file")) {
				t.Fatalf("round %d: %+v, %v", round, d, err)
			}
			for word := range strings.FieldsSeq(string(text)) {
				words[word]++
			}
		}
		if !maps.Equal(got, committed) || !maps.Equal(vocabulary(s), words) {
			t.Fatalf("round %d: got %q, want %q; words %v", round, got, committed, vocabulary(s))
		}
	}
}

func TestAPutTextKeepsItsNameWhenTheProjectMoves(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "file", "b": "file"})
	s.update(Options{})
	w, name := s.writer(), s.path("a")
	if err := w.Delete(t.Context(), name); err == nil {
		t.Error("Delete took a file")
	}
	put(t, w, name, "text")
	testkit.Must(t, errors.Join(second(w.Update(t.Context(), nil, Options{})), w.Close()))
	if s.count("file") != 1 || s.count("text") != 1 {
		t.Error("the text did not replace the file of its name")
	}

	moved := &shelf{TB: t, docs: "", dir: filepath.Join(t.TempDir(), "index")}
	testkit.Must(t, os.CopyFS(filepath.Dir(moved.dir), os.DirFS(filepath.Dir(s.dir))))
	checkListed(moved, "none", filepath.ToSlash(name), filepath.ToSlash(filepath.Join(filepath.Dir(moved.dir), "docs", "b")))
	testkit.Must(t, second(moved.writer().Remove(t.Context(), []string{name}, Options{})))
	if moved.count("text") != 0 {
		t.Error("Remove left the text")
	}
}

func TestCommitFailsIfAnEarlierPutCouldNotBeWritten(t *testing.T) {
	s := newShelf(t, nil)
	w := s.writer()
	put(t, w, "first", "text")
	remove := fault.Inject(s.dir, func(fault.Step, string) error { return syscall.ENOSPC })
	putErr := w.Put(t.Context(), "large", strings.NewReader(strings.Repeat("text ", 5<<20)))
	remove()
	if err := w.Commit(t.Context()); !errors.Is(putErr, syscall.ENOSPC) || !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("Put: %v; Commit: %v", putErr, err)
	}
	put(t, w, "again", "text")
	if testkit.Must(t, w.Commit(t.Context())); s.count("text") != 1 {
		t.Error("the Writer did not recover")
	}
}

func BenchmarkPut100000(b *testing.B) {
	for b.Loop() {
		w, rng := newShelf(b, nil).writer(), testkit.Seeded(1)
		for _, n := range rng.Perm(100_000) {
			testkit.Must(b, w.Put(b.Context(), fmt.Sprint("row/", n), strings.NewReader(testkit.Letters(rng, "abcdefg  ", 200))))
		}
		testkit.Must(b, w.Commit(b.Context()))
	}
}
