package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// pack returns a file that unpack reads. Each member is "name=text", and a text of ! is broken.
func pack(members ...string) string { return "PK\x03\x04 " + strings.Join(members, " ") }

func unpack(calls *atomic.Int64) Extractor {
	return func(_ context.Context, file File, text io.Writer) (Extracted, error) {
		calls.Add(1)
		content, err := io.ReadAll(file.Content)
		for _, member := range strings.Fields(string(content))[1:] {
			name, body, _ := strings.Cut(member, "=")
			m := Member{Name: name}
			if _, m.Err = io.WriteString(text, body); body == "!" {
				m.Err = errors.New("broken")
			}
			err = errors.Join(err, file.Members.End(m))
		}
		return Extracted{OnlyMembers: true}, err
	}
}

func (s *shelf) describe(c Corpus, globs ...string) (lines []string) {
	for m, err := range c.Search(s.Context(), Query{Patterns: []string{".+"}, Kind: Regexp, Globs: globs}) {
		testkit.Must(s, err)
		lines = append(lines, filepath.ToSlash(m.Document.Path[len(s.docs)+1:])+"="+m.Text)
		if m.Document.Changed() {
			s.Errorf("%s seems to have changed", m.Document.Path)
		}
	}
	return lines
}

func TestMembersAreRefreshedWithTheirFile(t *testing.T) {
	var calls atomic.Int64
	options := Options{Extractor: unpack(&calls)}
	s := newShelf(t, map[string]string{"a.zip": pack("z=1", "../b=2", "b=3", "c=!"), "a.zip.txt": "4", "none.zip": pack()})
	check := func(want string, wantCalls int64, wantSkips int) {
		t.Helper()
		calls.Store(0)
		report := s.update(options)
		if got := fmt.Sprint(s.describe(s.open())); got != want || calls.Load() != wantCalls || len(report.Skipped) != wantSkips {
			t.Errorf("got %s after %d extractions, with the skips %v", got, calls.Load(), report.Skipped)
		}
	}
	const all = "[a.zip.txt=4 a.zip/b=2 a.zip/b (2)=3 a.zip/z=1]"
	check(all, 2, 2)
	check(all, 0, 2)
	files := filesOf(t, options, s.docs)
	if got := fmt.Sprint(s.describe(files), s.describe(files, "z")); got != all+" [a.zip/z=1]" {
		t.Errorf("with no index, got %s", got)
	}

	w, err := OpenWriter(s.dir)
	testkit.Must(t, err)
	_, err = w.Remove(t.Context(), []string{s.path("a.zip/z")}, options)
	testkit.Must(t, errors.Join(err, w.Close()))
	s.write(map[string]string{"a.zip": pack("z=5", "d=6")})
	check("[a.zip.txt=4 a.zip/d=6]", 1, 1)
	s.write(map[string]string{"a.zip": "7"})
	check("[a.zip=7 a.zip.txt=4]", 0, 1)
}

func TestRawAndOCRAreRemembered(t *testing.T) {
	var asked []string
	options := Options{Workers: 1, Extractor: func(_ context.Context, file File, text io.Writer) (Extracted, error) {
		asked = append(asked, filepath.Base(file.Path)+":"+file.OCR)
		_, err := io.WriteString(text, "seen")
		return Extracted{Title: "A Title"}, err
	}}
	s := newShelf(t, map[string]string{"a.html": "<p>", "b.png": "\x89PNG\r\n", "c.txt": "plain"})
	if report := s.update(options); report.Images != 1 {
		t.Errorf("%+v", report)
	}
	withOCR, raw := options, options
	withOCR.OCR, raw.Raw = new("fra"), new(true)
	if report := s.update(withOCR); report.Unchanged != 1 || s.update(options).Unchanged != 3 {
		t.Errorf("%+v", report)
	}
	if d, err := s.open().Document(s.path("a.html")); err != nil || d.Title != "A Title" {
		t.Errorf("%+v, %v", d, err)
	}
	s.update(raw)
	s.update(options)
	if got := fmt.Sprint(asked, s.describe(s.open())); got != "[a.html: a.html:fra b.png:fra] [a.html=<p> c.txt=plain]" {
		t.Errorf("got %s", got)
	}
}

func TestAFlawedDocumentIsSearchedAndAlwaysReported(t *testing.T) {
	var calls atomic.Int64
	options := Options{Extractor: func(_ context.Context, _ File, text io.Writer) (Extracted, error) {
		calls.Add(1)
		_, err := io.WriteString(text, "kept")
		return Extracted{Loss: "page 2"}, err
	}}
	s := newShelf(t, map[string]string{"a.html": "<p>"})
	want := []Flaw{{Path: s.path("a.html"), Loss: "page 2"}}
	for range 2 {
		if report := s.update(options); !slices.Equal(report.Flaws, want) || calls.Load() != 1 {
			t.Errorf("%+v after %d extractions", report, calls.Load())
		}
	}
	if d, err := s.open().Document(s.path("a.html")); err != nil || d.Loss != "page 2" {
		t.Errorf("%+v, %v", d, err)
	}
	files := filesOf(t, options, s.docs)
	if got := fmt.Sprint(s.describe(s.open()), s.describe(files)); got != "[a.html=kept] [a.html=kept]" || !slices.Equal(files.Report().Flaws, want) {
		t.Errorf("got %s and %+v", got, files.Report())
	}
}
