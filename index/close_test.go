package index

import (
	"errors"
	"io/fs"
	"iter"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestAClosedWriterChangesNothing(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "word"})
	s.update(Options{})
	closed, err := OpenWriter(s.dir)
	testkit.Must(t, err)
	testkit.Must(t, closed.Close())

	_, updateErr := closed.Update(t.Context(), nil, Options{})
	_, removeErr := closed.Remove(t.Context(), []string{s.docs}, Options{})
	for i, err := range []error{
		updateErr, removeErr, closed.Put(t.Context(), "b", strings.NewReader("")), closed.Delete(t.Context(), "b"), closed.Commit(t.Context()),
	} {
		if !errors.Is(err, fs.ErrClosed) {
			t.Errorf("call %d after Close returned %v", i, err)
		}
	}

	// The second Close comes while another Writer has a segment that no manifest lists yet.
	s.write(map[string]string{"b": strings.Repeat("word ", 3<<20)})
	s.update(Options{Progress: func(_, _ int64) { testkit.Must(t, closed.Close()) }})
	if got := s.count("word"); got != 1+3<<20 {
		t.Errorf("%d matches", got)
	}
}

// An empty index and what is already in memory need no read, and must fail all the same.
func TestAClosedIndexAnswersNothing(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "word"})
	s.update(Options{})
	ix, q := s.open(), Query{Patterns: []string{"absent"}}
	d, err := ix.Document(s.path("a"))
	testkit.Must(t, err)
	read := func() error { return second(d.ReadAt(make([]byte, 2), 0)) }
	testkit.Must(t, errors.Join(read(), second(ix.Dictionary(t.Context())), ix.Close(), ix.Close()))

	errs := []error{
		read(), ix.Check(t.Context()), second(tryResults(t, ix, q)), second(ix.Count(t.Context(), q)), second(ix.Skipped()),
		second(ix.Document(d.Path)), second(ix.Dictionary(t.Context())), second(ix.DidYouMean(t.Context(), q, 1)),
		second(ix.Suggest(t.Context(), nil, SuggestOptions{})), second(ix.Complete(t.Context(), "w", SuggestOptions{})),
		lastError(ix.Documents()), lastError(ix.CountByDocument(t.Context(), q)),
	}
	for i, err := range errs {
		if !errors.Is(err, fs.ErrClosed) {
			t.Errorf("call %d after Close returned %v", i, err)
		}
	}
}

func second[T any](_ T, err error) error { return err }

func lastError[T any](results iter.Seq2[T, error]) (last error) {
	for _, err := range results {
		last = err
	}
	return last
}
