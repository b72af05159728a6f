package index

import (
	"context"
	"errors"
	"iter"
	"os"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/engine"
)

// An Index is one state of an index directory, or of several, unaffected by later updates.
// It is safe for concurrent use.
type Index struct {
	engine    *engine.Index
	temporary string // A directory to remove on Close, or "".
}

var _ Searcher = (*Index)(nil)

// Open opens the index in dir, and does not wait for an update. Searching changes no content. But a search
// that meets a damaged file sets that file's modification time, so that the next update repairs it.
func Open(dir string) (*Index, error) { return OpenAll(dir) }

// OpenAll opens the indexes in dirs as one, which answers as an index of all their documents would.
// A path that is in several counts once, from the first.
func OpenAll(dirs ...string) (*Index, error) {
	opened, err := engine.Open(dirs...)
	if err != nil {
		return nil, err
	}
	return &Index{engine: opened}, nil
}

// Close releases the index's files. Searches that are still running fail, and so do later
// ones, with fs.ErrClosed. A second Close does nothing.
func (ix *Index) Close() error {
	err := ix.engine.Close()
	if ix.temporary != "" {
		err = errors.Join(err, os.RemoveAll(ix.temporary))
	}
	return err
}

// Info describes the index. It reads nothing from disk. For several indexes, it gives the chunk size
// and overlap of the first, no Partition, and SuffixArray only if all have one.
func (ix *Index) Info() Info { return ix.engine.Info() }

// Stale reports whether a directory has been updated, so that [Open] would see more.
func (ix *Index) Stale() bool { return ix.engine.Stale() }

// Check reads every byte of the index, and returns a *store.DamagedError if any has changed.
func (ix *Index) Check(ctx context.Context) error { return ix.engine.Check(ctx) }

// Documents yields every document in the order of their paths, and stops after an error.
func (ix *Index) Documents() iter.Seq2[*Document, error] { return ix.engine.Documents() }

// Document returns the document with that Path, or an error that is fs.ErrNotExist. Like
// [Update], it also takes a file by a relative path, or through a symbolic link.
func (ix *Index) Document(path string) (*Document, error) { return ix.engine.Document(path) }

// Skipped returns what is under the roots and was passed over, in the order of paths.
func (ix *Index) Skipped() ([]Skip, error) { return ix.engine.Skipped() }

// Dictionary returns the words of the documents, which works until the Index is closed.
func (ix *Index) Dictionary(ctx context.Context) (*fuzzy.Dictionary, error) {
	return ix.engine.Dictionary(ctx)
}
