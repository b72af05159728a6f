// Package engine opens an index, and hands each kind of request to the package below that answers it.
//
// Package index wraps [Index] for programs, and documents its methods in full. Index also exposes its catalog
// and its files, which the shards of a cluster need.
package engine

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
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/text/stem"
	"github.com/concord-search/concord/store"
)

// An Index is one state of an index directory, or of several, unaffected by later updates.
// It is safe for concurrent use.
type Index struct {
	// WordListMemory is how many bytes a word list may take, or 0 for the default. Tests lower it.
	WordListMemory int

	parts   []part
	catalog *catalog.Catalog // This is the catalog of all the parts together.

	closed atomic.Bool
	effort atomic.Int64 // This sums the effort of all searches so far.

	mu         sync.Mutex // It guards dictionary, which is opened on first use.
	dictionary *fuzzy.Dictionary

	stems stem.Cache
}

// A part is one directory of an Index.
type part struct {
	snapshot *store.Snapshot
	catalog  *catalog.Catalog
}

// Open opens the indexes in dirs as one, which answers as an index of all their documents would.
// A path that is in several counts once, from the first.
func Open(dirs ...string) (*Index, error) {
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
	return err
}

// CheckOpen returns an error that is [fs.ErrClosed] once the index is closed.
func (ix *Index) CheckOpen() error {
	if ix.closed.Load() {
		return fmt.Errorf("the index is closed: %w", fs.ErrClosed)
	}
	return nil
}

// beginSearch checks that the index is open, and maps its files into memory once it has served many searches.
// Mapping makes later searches quicker, but would slow the first, which for a command is the only one. effort is
// how much this search reads, as a number of ordinary searches.
func (ix *Index) beginSearch(effort int64) error {
	const effortBeforeMapping = 200
	if total := ix.effort.Add(effort); total >= effortBeforeMapping && total-effort < effortBeforeMapping {
		for _, p := range ix.parts {
			p.snapshot.Map()
		}
	}
	return ix.CheckOpen()
}

// Dictionary returns the words of the documents. The dictionary works until the Index is closed.
func (ix *Index) Dictionary(ctx context.Context) (d *fuzzy.Dictionary, err error) {
	if err := ix.CheckOpen(); err != nil {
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

// Info describes the index.
func (ix *Index) Info() api.Info { return ix.catalog.Info() }

// Catalog returns the catalog of all the directories together.
func (ix *Index) Catalog() *catalog.Catalog { return ix.catalog }

// Snapshots returns the state of each directory.
func (ix *Index) Snapshots() (snapshots []*store.Snapshot) {
	for _, p := range ix.parts {
		snapshots = append(snapshots, p.snapshot)
	}
	return snapshots
}

// Skipped returns the files and folders under the roots that were not indexed, in the order of paths.
func (ix *Index) Skipped() ([]api.Skip, error) {
	if err := ix.CheckOpen(); err != nil {
		return nil, err
	}
	var all []catalog.Skip
	for _, p := range ix.parts {
		notes, err := p.catalog.Notes()
		if err != nil {
			return nil, err
		}
		all = append(all, notes.Skips...)
	}
	catalog.SortSkips(all)
	return append([]api.Skip{}, catalog.PublicSkips(all)...), nil
}
