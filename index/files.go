package index

import (
	"context"
	"iter"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/engine/grep"
)

// Files is a [Corpus] of files, folders and pipes that are searched where they are. It gives the
// results that an index of them would, and writes no file unless over 64 MiB of text is extracted.
// Each search reads the files anew, so build an index for more than a few searches.
//
// A Files is for one search at a time. A file that cannot be read is passed over, and is in the
// [Files.Report]. A [Document] whose size is not known yet has a Size of -1.
type Files struct{ files *grep.Files }

var _ Corpus = (*Files)(nil)

// OpenFiles lists the files at or under paths. A path may be a pipe, or [StdinPath]. Of the options,
// those for the whole index have no effect.
func OpenFiles(ctx context.Context, paths []string, options Options) (*Files, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	files, err := grep.Open(ctx, paths, options)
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
func (f *Files) Close() error { return f.files.Close() }

// Search is [Index.Search].
func (f *Files) Search(ctx context.Context, q Query) iter.Seq2[Match, error] {
	return f.files.Search(ctx, q)
}

// Count is [Index.Count].
func (f *Files) Count(ctx context.Context, q Query) ([]int64, error) { return f.files.Count(ctx, q) }

// CountByDocument is [Index.CountByDocument].
func (f *Files) CountByDocument(ctx context.Context, q Query) iter.Seq2[DocumentCount, error] {
	return f.files.CountByDocument(ctx, q)
}

// Unmatched is [Index.Unmatched].
func (f *Files) Unmatched(ctx context.Context, q Query) iter.Seq2[*Document, error] {
	return f.files.Unmatched(ctx, q)
}

// Documents is [Index.Documents]. It first reads each file that no search has read.
func (f *Files) Documents(ctx context.Context) iter.Seq2[*Document, error] {
	return f.files.Documents(ctx, nil, Filter{})
}

// Dictionary is [Index.Dictionary]. The first call reads all the files.
func (f *Files) Dictionary(ctx context.Context) (*fuzzy.Dictionary, error) {
	return f.files.Dictionary(ctx)
}
