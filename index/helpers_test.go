package index

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/store"
)

// A shelf is a folder of documents with an index beside it.
type shelf struct {
	testing.TB
	docs, dir   string
	segmentSize int64            // 0 is the default
	wordLimits  wordindex.Limits // The zero value is the default.
}

func newShelf(tb testing.TB, files map[string]string) *shelf {
	top := tb.TempDir()
	s := &shelf{TB: tb, docs: filepath.Join(top, "docs"), dir: filepath.Join(top, "index")}
	s.write(files)
	return s
}

func (s *shelf) path(name string) string { return filepath.Join(s.docs, filepath.FromSlash(name)) }

func (s *shelf) write(files map[string]string) { testkit.WriteFiles(s, s.docs, files) }

// update refreshes the named documents, or the whole folder.
func (s *shelf) update(options Options, names ...string) *Report {
	s.Helper()
	paths := []string{s.docs}
	for i, name := range names {
		paths = append(paths[:i], s.path(name))
	}
	w, err := OpenWriter(s.dir)
	testkit.Must(s, err)
	w.updates.SegmentSize = cmp.Or(s.segmentSize, w.updates.SegmentSize)
	w.updates.WordLimits = cmp.Or(s.wordLimits, w.updates.WordLimits)
	report, err := w.Update(s.Context(), paths, options)
	testkit.Must(s, errors.Join(err, w.Close()))
	return report
}

func (s *shelf) open() *Index {
	s.Helper()
	ix, err := Open(s.dir)
	testkit.Must(s, err)
	s.Cleanup(func() { _ = ix.Close() })
	return ix
}

func (s *shelf) count(pattern string) int64 {
	s.Helper()
	counts, err := s.open().Count(s.Context(), Query{Patterns: []string{pattern}})
	testkit.Must(s, err)
	return counts[0]
}

func indexOf(tb testing.TB, files map[string]string, options Options) *Index {
	tb.Helper()
	s := newShelf(tb, files)
	s.update(options)
	return s.open()
}

// A result is a match in a form that can be compared.
type result struct {
	name                     string
	pattern, distance        int
	start, end, line, column int64
	text                     string
}

func tryResults(tb testing.TB, ix Corpus, q Query) (results []result, _ error) {
	for m, err := range ix.Search(tb.Context(), q) {
		if err != nil {
			return nil, err
		}
		results = append(results, result{filepath.Base(m.Document.Path), m.Pattern, m.Distance, m.Start, m.End, m.Line, m.Column, m.Text})
	}
	return results, nil
}

func results(tb testing.TB, ix Corpus, q Query) []result {
	tb.Helper()
	found, err := tryResults(tb, ix, q)
	testkit.Must(tb, err)
	return found
}

// tryContents sums up all that an index says, through its text, sieve and vocabulary.
func tryContents(tb testing.TB, dir string) (string, error) {
	ix, err := Open(dir)
	if err != nil {
		return "", err
	}
	defer ix.Close()
	lines, linesErr := tryResults(tb, ix, Query{Patterns: []string{".+"}, Kind: Regexp})
	found, foundErr := tryResults(tb, ix, Query{Patterns: []string{"abab", "b a"}, Loose: true})
	counts, countErr := ix.Count(tb.Context(), Query{Patterns: []string{"a", "ab"}})
	words, wordsErr := ix.Complete(tb.Context(), "a", SuggestOptions{Limit: 1000})
	near, nearErr := ix.Suggest(tb.Context(), []string{"abbab"}, SuggestOptions{Limit: 20})
	skips, skipsErr := ix.Skipped()
	return fmt.Sprint(lines, found, counts, words, near, len(skips)), errors.Join(linesErr, foundErr, countErr, wordsErr, nearErr, skipsErr)
}

func contents(tb testing.TB, dir string) string {
	tb.Helper()
	all, err := tryContents(tb, dir)
	testkit.Must(tb, err)
	return all
}

// The sizes at which the packages behind this one change their ways.
const (
	longestLine, cutReach = search.LongestLine, search.CutReach
	maxHits               = search.MaxHits
	parcelSize            = 1 << 20
)

func isDamage(err error) bool { return errors.As(err, new(*store.DamagedError)) }

func isApproximate(q Query) bool { return q.Kind == Approximate || q.Kind == Hamming }
