package index

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/store"
)

// An Index is one state of an index directory, or of several, unaffected by later updates.
// It is safe for concurrent use.
type Index struct {
	parts     []part
	catalog   *catalog.Catalog // of all the parts
	temporary string           // a directory to remove on Close

	closed atomic.Bool
	effort atomic.Int64 // of all searches so far

	mu         sync.Mutex // guards dictionary, which is opened on first use
	dictionary *fuzzy.Dictionary
}

// A part is one directory of an Index.
type part struct {
	snapshot *store.Snapshot
	catalog  *catalog.Catalog
}

// Open opens the index in dir. It writes nothing and does not wait for an update.
func Open(dir string) (*Index, error) { return OpenAll(dir) }

// OpenAll opens the indexes in dirs as one, which answers as an index of all their documents would.
// A path that is in several counts once, from the first.
func OpenAll(dirs ...string) (*Index, error) {
	if len(dirs) == 0 {
		return nil, errors.New("no directory was named")
	}
	ix := new(Index)
	for i, dir := range dirs {
		if slices.ContainsFunc(dirs[:i], func(earlier string) bool { return isSameFile(earlier, dir) }) {
			continue
		}
		if err := ix.add(dir); err != nil {
			return nil, errors.Join(err, ix.Close())
		}
	}
	return ix, nil
}

func isSameFile(path, other string) bool {
	a, errA := os.Stat(path)
	b, errB := os.Stat(other)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

func (ix *Index) add(dir string) error {
	home, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	snapshot, err := store.Open(dir)
	if err != nil {
		return err
	}
	c, err := catalog.LoadWhole(snapshot, home)
	ix.parts = append(ix.parts, part{snapshot, c})
	if err == nil && ix.catalog != nil {
		c, err = catalog.Merge(ix.catalog, c)
	}
	ix.catalog = c
	return err
}

// Close releases the index's files. Searches that are still running fail, and so do later
// ones, with [fs.ErrClosed]. A second Close does nothing.
func (ix *Index) Close() error {
	if ix.closed.Swap(true) {
		return nil
	}
	var err error
	for _, p := range ix.parts {
		err = errors.Join(err, p.snapshot.Close())
	}
	if ix.temporary != "" {
		err = errors.Join(err, os.RemoveAll(ix.temporary))
	}
	return err
}

func (ix *Index) checkOpen() error {
	if ix.closed.Load() {
		return fmt.Errorf("the index is closed: %w", fs.ErrClosed)
	}
	return nil
}

// beginSearch maps the files into memory once the index is plainly there to stay. A map makes
// later searches quicker, but would slow the first, which for a command is the only one. The
// effort says how many ordinary searches this one reads as much as.
func (ix *Index) beginSearch(effort int64) error {
	const effortBeforeMapping = 200
	if total := ix.effort.Add(effort); total >= effortBeforeMapping && total-effort < effortBeforeMapping {
		for _, p := range ix.parts {
			p.snapshot.Map()
		}
	}
	return ix.checkOpen()
}

// Dictionary returns the words of the documents, which works until the Index is closed.
func (ix *Index) Dictionary(ctx context.Context) (d *fuzzy.Dictionary, err error) {
	if err := ix.checkOpen(); err != nil {
		return nil, err
	}
	ix.mu.Lock()
	defer ix.mu.Unlock()
	if ix.dictionary == nil {
		ix.dictionary, err = ix.catalog.Dictionary(ctx)
	}
	return ix.dictionary, err
}

// Stale reports whether a directory has been updated, so that [Open] would see more.
func (ix *Index) Stale() bool {
	return slices.ContainsFunc(ix.parts, func(p part) bool { return p.snapshot.Stale() })
}

// Check reads every byte of the index, and returns a *store.DamagedError if any has changed.
func (ix *Index) Check(ctx context.Context) error {
	var files []*store.Segment
	for _, p := range ix.parts {
		if err := p.snapshot.VerifySpare(); err != nil {
			return err
		}
		files = append(files, p.snapshot.Segments()...)
	}
	return fanout.Each(ctx, fanout.Workers(0), len(files), func(_, i int) error { return files[i].Verify(ctx) })
}

// Info describes the index. It reads nothing from disk. Of several, it has the layout of the first,
// no Partition, and SuffixArray only if all have one.
func (ix *Index) Info() Info { return ix.catalog.Info() }
