package index

import (
	"context"
	"io/fs"
	"iter"
	"sync/atomic"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/direct"
	"github.com/concord-search/concord/internal/search"
)

// Files is a [Corpus] of files, folders and pipes that are searched where they are. It gives the
// answers that an index of them would, and writes nothing, unless over 64 MiB of text is extracted. Each search reads them anew, so build
// an index for more than a few.
//
// A Files is for one search at a time. A file that cannot be read is passed over, and is in the
// [Files.Report]. A [Document] whose size is not known yet has a Size of -1.
type Files struct {
	files      *direct.Files
	dictionary *fuzzy.Dictionary
	closed     atomic.Bool
}

// OpenFiles lists the files at or under paths. A path may be a pipe, or [StdinPath]. Of the options,
// those for the whole index have no effect.
func OpenFiles(ctx context.Context, paths []string, options Options) (*Files, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	files, err := direct.Open(ctx, paths, options)
	if err != nil {
		return nil, err
	}
	return &Files{files: files}, nil
}

// OnWait sets a function that is called whenever a search may have to wait for a pipe. That is the
// time to flush what has been printed. Such a wait does not end with the search's context.
func (f *Files) OnWait(waiting func()) { f.files.Waiting = waiting }

// Repeatable reports whether another search can follow. It cannot once several MiB of a pipe have passed.
func (f *Files) Repeatable() bool { return f.files.Repeatable() }

// Report returns the Skipped, Flaws, Guessed, Doubtful and Scans of the searches so far.
func (f *Files) Report() *Report { return f.files.Report() }

// Close closes the files that are still open. It is safe to call twice.
func (f *Files) Close() error {
	f.closed.Store(true)
	return f.files.Close()
}

func (f *Files) checkOpen() error {
	if f.closed.Load() {
		return fs.ErrClosed
	}
	return nil
}

// Search is [Index.Search].
func (f *Files) Search(ctx context.Context, q Query) iter.Seq2[Match, error] {
	return checkingWithin(ctx, f, q, sequence(ctx, f.checkOpen, func(emit func(Match) error) error {
		f.files.KeepPipes = q.Order != ByPosition
		return inOrder(q, emit, func(q search.Query, emit func(*search.Match) error) error { return f.files.Matches(ctx, q, emit) })
	}))
}

// Count is [Index.Count].
func (f *Files) Count(ctx context.Context, q Query) ([]int64, error) {
	counts := make([]int64, len(q.Patterns))
	for c, err := range f.CountByDocument(ctx, q) {
		if err != nil {
			return nil, err
		}
		counts[c.Pattern] += c.Count
	}
	return counts, nil
}

// CountByDocument is [Index.CountByDocument].
func (f *Files) CountByDocument(ctx context.Context, q Query) iter.Seq2[DocumentCount, error] {
	return checkingWithin(ctx, f, q, sequence(ctx, f.checkOpen, func(emit func(DocumentCount) error) error {
		f.files.KeepPipes = q.CountWords
		if q.CountWords {
			emit, _ = withWords(ctx, 1, emit) // one worker holds nothing back
		}
		return f.files.CountByDocument(ctx, q.internal(), publicCounts(emit))
	}))
}

// Unmatched is [Index.Unmatched].
func (f *Files) Unmatched(ctx context.Context, q Query) iter.Seq2[*Document, error] {
	q.PerDocument = 1
	return unmatched(ctx, f, q, f.documents(ctx, q.Globs))
}

// Documents is [Index.Documents]. It first reads each file that no search has.
func (f *Files) Documents(ctx context.Context) iter.Seq2[*Document, error] {
	return f.documents(ctx, nil)
}

func (f *Files) documents(ctx context.Context, globs []string) iter.Seq2[*Document, error] {
	return sequence(ctx, f.checkOpen, func(emit func(*Document) error) error {
		return f.files.Documents(ctx, globs, func(d *search.Document) error { return emit(newDocument(d, nil)) })
	})
}

// Dictionary is [Index.Dictionary]. The first call reads all the files.
func (f *Files) Dictionary(ctx context.Context) (_ *fuzzy.Dictionary, err error) {
	if err := f.checkOpen(); err != nil {
		return nil, err
	}
	if f.dictionary == nil {
		f.dictionary, err = f.files.Dictionary(ctx)
	}
	return f.dictionary, err
}
