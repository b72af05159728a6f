package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestAnyHistoryEqualsAFreshBuild(t *testing.T) {
	for seed := range testkit.Rounds(4) {
		rng := testkit.Seeded(seed)
		// Many words that stay make the vocabulary large enough to be kept in two layers.
		s := newShelf(t, map[string]string{"kept.txt": testkit.Letters(rng, "cdefghij ", rng.IntN(40_000))})
		for step := range 25 {
			for range 1 + rng.IntN(3) {
				name := fmt.Sprintf("%d/%d.txt", rng.IntN(3), rng.IntN(5))
				switch rng.IntN(8) {
				case 0:
					testkit.Must(t, os.RemoveAll(s.path(testkit.Pick(rng, name, name, filepath.Dir(name)))))
				case 1:
					s.write(map[string]string{name: "\x00\x01\x02\x03"})
				default:
					s.write(map[string]string{name: testkit.Letters(rng, "aaabbbAé' \n", rng.IntN(1<<rng.IntN(11)))})
				}
			}
			options := Options{Compact: rng.IntN(12) == 0, ChunkSize: 64 + rng.IntN(500)}
			s.segmentSize = 6000
			if rng.IntN(6) == 0 {
				options.SuffixArray = new(rng.IntN(2) == 0)
			}
			s.update(options)
			fresh := &shelf{TB: t, docs: s.docs, dir: t.TempDir()}
			fresh.update(Options{})
			if got, want := contents(t, s.dir), contents(t, fresh.dir); got != want || !maps.Equal(vocabulary(s), vocabulary(fresh)) {
				t.Fatalf("seed %d, step %d:\ngot  %.2000s\nwant %.2000s", seed, step, got, want)
			}
		}
	}
}

func vocabulary(s *shelf) map[string]int64 {
	d, err := s.open().Dictionary(s.Context())
	testkit.Must(s, err)
	counts := map[string]int64{}
	testkit.Must(s, d.Spellings(func(text string, count int64) {
		if counts[text] += count; counts[text] == 0 {
			delete(counts, text)
		}
	}))
	return counts
}

func TestARefreshReadsOnlyWhatChanged(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "alpha", "b": "beta", "c": "gamma", "d.bin": "\x00\x01\x02"})
	s.update(Options{})
	before := s.open()
	if r := s.update(Options{}); r.Unchanged != 3 || r.BytesRead != 0 || len(r.Skipped) != 1 || before.Stale() {
		t.Errorf("with no change: %+v, stale = %v", r, before.Stale())
	}
	s.write(map[string]string{"a": "omegas", "e": "new"})
	testkit.Must(t, os.Remove(s.path("b")))
	if r := s.update(Options{}); [4]int{r.Added, r.Changed, r.Unchanged, r.Removed} != [4]int{1, 1, 1, 1} || r.BytesRead != 9 {
		t.Errorf("after three changes: %+v", r)
	}
	for d, err := range before.Documents() {
		if testkit.Must(t, err); d.Changed() != (filepath.Base(d.Path) != "c") {
			t.Errorf("%s: Changed = %v", d.Path, d.Changed())
		}
	}
}

func TestSegmentsStayFew(t *testing.T) {
	s := newShelf(t, nil)
	for i := range 100 {
		s.write(map[string]string{fmt.Sprint(i): strings.Repeat("text ", 40)})
		s.segmentSize = 100_000
		if n := s.update(Options{}).Index.Segments; n > 6 {
			t.Fatalf("%d segments after %d refreshes", n, i+1)
		}
	}
	if files, _ := os.ReadDir(s.dir); s.update(Options{Compact: true}).Index.Segments != 1 || len(files) > 11 {
		t.Errorf("%d files, and compacting leaves several segments", len(files))
	}
}

func TestSettingsAreRememberedForTheirRoot(t *testing.T) {
	s := newShelf(t, map[string]string{"ru/a.txt": "\xe4\xe0", "ru/b.md": "left out", "fr/.a.txt": "hidden", "fr/b.md": "caf\xe9"})
	s.update(Options{Encoding: "cp1251", Globs: []string{"*.txt"}, ChunkSize: 100}, "ru")
	s.update(Options{Hidden: new(true)}, "fr")
	s.write(map[string]string{"ru/c.txt": "\xe4\xe0!"})
	report, err := Update(t.Context(), s.dir, nil, Options{})
	testkit.Must(t, err)
	if got := [...]int64{s.count("да"), s.count("left"), s.count("hidden"), s.count("café")}; got != [...]int64{2, 0, 1, 1} || report.Index.ChunkSize != 100 {
		t.Errorf("counts %v, %+v", got, report.Index)
	}
	if s.update(Options{Encoding: "koi8-r"}, "ru"); s.count("ДЮ") != 2 {
		t.Error("a new encoding did not have the files read again")
	}
}

func TestRemovedPathsStayOutUntilNamed(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "word", "sub/b": "word", "sub/c": "word"})
	s.update(Options{})
	w, err := OpenWriter(s.dir)
	testkit.Must(t, err)
	if _, err := w.Remove(t.Context(), []string{s.path("su")}, Options{}); err == nil {
		t.Error("removed what was never there")
	}
	_, err = w.Remove(t.Context(), []string{s.path("sub")}, Options{})
	testkit.Must(t, errors.Join(err, w.Close()))
	for want, names := range [][]string{1: nil, 2: {"sub/b"}, 3: {"sub"}} {
		if s.update(Options{}, names...); want > 0 && s.count("word") != int64(want) {
			t.Errorf("after naming %q: %d matches", names, s.count("word"))
		}
	}
	testkit.Must(t, os.RemoveAll(s.path("sub")))
	if r := s.update(Options{}); r.Removed != 2 || len(r.Skipped) != 0 || len(r.Index.Roots) != 1 {
		t.Errorf("after deleting roots inside a root: %+v", r)
	}
}

func TestAMissingRootKeepsItsDocuments(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "kept"})
	s.update(Options{})
	testkit.Must(t, os.Rename(s.docs, s.docs+".unplugged"))
	if r := s.update(Options{Compact: true}); len(r.Skipped) != 1 || r.Skipped[0].Kind != Unreadable || s.count("kept") != 1 {
		t.Errorf("%+v", r)
	}
}

func TestWhatCannotBeReadAgainIsNotRemembered(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "text"})
	report, err := Update(t.Context(), s.dir, []string{s.docs, os.DevNull, s.docs + ".missing"}, Options{})
	if testkit.Must(t, err); len(report.Skipped) != 2 || !slices.Equal(report.Index.Roots, []string{s.docs}) {
		t.Errorf("%+v", report)
	}
}

func TestAnIndexMovesWithItsFolder(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "word", "b": "word", ".hidden": ""})
	s.update(Options{})
	for _, name := range []string{"second", "third"} {
		top := filepath.Join(t.TempDir(), name)
		testkit.Must(t, os.Rename(filepath.Dir(s.docs), top))
		s.docs, s.dir = filepath.Join(top, "docs"), filepath.Join(top, "index")
		if d, err := s.open().Document(s.path("a")); err != nil || d.Changed() {
			t.Fatalf("in the %s place: %+v, %v", name, d, err)
		}
		s.write(map[string]string{name: "word"})
		report, err := Update(t.Context(), s.dir, nil, Options{})
		if err != nil || report.Added != 1 || report.Changed+report.Removed != 0 || report.Skipped[0].Path != s.path(".hidden") {
			t.Fatalf("in the %s place: %+v, %v", name, report, err)
		}
	}
}

func TestAnIndexNeverIndexesItself(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "word"})
	s.dir = s.path("index")
	s.update(Options{Hidden: new(true)})
	if r := s.update(Options{}, ".", "index"); r.Index.Documents != 1 {
		t.Errorf("%+v", r)
	}
}

func TestAFileThatFailsMidwayCostsOnlyItself(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "first", "b.html": "<html>", "c": "last"})
	extractor := func(text string, err error) Options {
		return Options{Extractor: func(_ context.Context, _ File, w io.Writer) (Extracted, error) {
			_, writeErr := io.WriteString(w, text)
			return Extracted{Marks: []Mark{{Page: 7}}}, errors.Join(writeErr, err)
		}}
	}
	s.update(extractor("whole", nil))
	s.write(map[string]string{"b.html": "<html> again"})
	r := s.update(extractor(strings.Repeat("partial ", parcelSize/4), errors.New("cut short")))
	want := map[string]int64{"first": 1, "whole": 1, "last": 1}
	if !slices.Equal(r.Skipped, []Skip{{Path: s.path("b.html"), Kind: Unreadable, Reason: "cut short"}}) || s.count("partial") != 0 || !maps.Equal(vocabulary(s), want) {
		t.Errorf("%+v, %v", r, vocabulary(s))
	}
	var pages []int
	for m, err := range s.open().Search(t.Context(), Query{Patterns: []string{"whole"}}) {
		testkit.Must(t, err)
		pages = append(pages, m.Page)
	}
	if !slices.Equal(pages, []int{7}) {
		t.Errorf("the old text is on pages %v", pages)
	}
}

func TestATemporaryIndexLeavesNothing(t *testing.T) {
	scratch := t.TempDir()
	for _, variable := range []string{"TMPDIR", "TMP"} {
		t.Setenv(variable, scratch)
	}
	ix, _, err := OpenTemporary(t.Context(), []string{StdinPath}, Options{Stdin: strings.NewReader("banana")})
	testkit.Must(t, err)
	offers, err := ix.DidYouMean(t.Context(), Query{Patterns: []string{"bananna"}}, 3)
	if !slices.Equal(offers, []Suggestion{{Text: "banana", Count: 1, Distance: 1}}) {
		t.Errorf("%v, %v", offers, err)
	}
	testkit.Must(t, ix.Close())
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}
