package index

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/store"
)

// An Index is one state of an index directory, unaffected by later updates. It is safe
// for concurrent use.
type Index struct {
	snapshot  *store.Snapshot
	catalog   *catalog.Catalog
	temporary string // a directory to remove on Close

	closed atomic.Bool
	effort atomic.Int64 // of all searches so far

	mu         sync.Mutex // guards dictionary, which is opened on first use
	dictionary *fuzzy.Dictionary
}

// Open opens the index in dir. It writes nothing and does not wait for an update.
func Open(dir string) (*Index, error) {
	home, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	snapshot, err := store.Open(dir)
	if err != nil {
		return nil, err
	}
	c, err := catalog.LoadWhole(snapshot, home)
	if err != nil {
		return nil, errors.Join(err, snapshot.Close())
	}
	return &Index{snapshot: snapshot, catalog: c}, nil
}

// Close releases the index's files. Searches that are still running fail, and so do later
// ones, with [fs.ErrClosed]. A second Close does nothing.
func (ix *Index) Close() error {
	if ix.closed.Swap(true) {
		return nil
	}
	err := ix.snapshot.Close()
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
		ix.snapshot.Map()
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

// Stale reports whether the directory has been updated, so that [Open] would see more.
func (ix *Index) Stale() bool { return ix.snapshot.Stale() }

// Check reads every byte of the index, and returns a *store.DamagedError if any has changed.
func (ix *Index) Check(ctx context.Context) error {
	if err := ix.snapshot.VerifySpare(); err != nil {
		return err
	}
	files := ix.snapshot.Segments()
	return fanout.Each(ctx, fanout.Workers(0), len(files), func(_, i int) error { return files[i].Verify(ctx) })
}

// Info describes an index.
type Info struct {
	Format    int      // the version of the format in which it is stored
	Roots     []string // the paths that were named to Update
	Documents int
	Segments  int

	TextBytes       int64 // of the documents, as UTF-8
	IndexBytes      int64 // on disk
	VocabularyBytes int64 // of IndexBytes

	ChunkSize, Overlap    int
	SuffixArray, Compress bool
}

// Info describes the index. It reads nothing from disk.
func (ix *Index) Info() Info { return newInfo(ix.catalog) }

func newInfo(c *catalog.Catalog) Info {
	info := Info{
		Format: c.Format, Segments: len(c.Segments),
		ChunkSize: c.Settings.ChunkSize, Overlap: c.Settings.Overlap, SuffixArray: c.Settings.SuffixArray, Compress: c.Settings.Compress,
	}
	info.Documents, info.TextBytes = c.Size()
	for _, root := range c.Roots {
		info.Roots = append(info.Roots, root.Path)
	}
	for _, file := range c.Files() {
		info.IndexBytes += file.Size()
	}
	for _, file := range c.Vocabulary {
		info.VocabularyBytes += file.Size()
	}
	return info
}
