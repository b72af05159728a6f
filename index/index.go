package index

import (
	"context"
	"errors"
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

	searches atomic.Int64

	mu         sync.Mutex // guards what is read on first use
	dictionary *fuzzy.Dictionary
	byPath     map[string]documentID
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
	ix := &Index{snapshot: snapshot}
	for _, file := range snapshot.Segments() {
		if err == nil {
			err = file.Err()
		}
	}
	if err == nil {
		ix.catalog, err = catalog.Load(snapshot, home)
	}
	if err != nil {
		return nil, errors.Join(err, snapshot.Close())
	}
	return ix, nil
}

// Close releases the index's files. Searches that are still running fail.
func (ix *Index) Close() error {
	err := ix.snapshot.Close()
	if ix.temporary != "" {
		err = errors.Join(err, os.RemoveAll(ix.temporary))
	}
	return err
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
	Format    int      // the version of the format
	Roots     []string // the paths that were named to Update
	Documents int
	Segments  int

	TextBytes       int64 // of the documents, as UTF-8
	IndexBytes      int64 // on disk
	VocabularyBytes int64 // of IndexBytes

	ChunkSize, Overlap int
	SuffixArray        bool
}

// Info reads nothing from disk.
func (ix *Index) Info() Info { return describe(ix.catalog) }

func describe(c *catalog.Catalog) Info {
	info := Info{
		Format: store.FormatVersion, Segments: len(c.Segments),
		ChunkSize: c.Settings.ChunkSize, Overlap: c.Settings.Overlap, SuffixArray: c.Settings.SuffixArray,
	}
	for _, root := range c.Roots {
		info.Roots = append(info.Roots, root.Path)
	}
	for _, x := range c.Extents {
		info.Documents += x.Count
		info.TextBytes += x.Size() - int64(x.Count-1) // less the separators
	}
	for _, file := range c.Files() {
		info.IndexBytes += file.Size()
	}
	for _, file := range c.Vocabulary {
		info.VocabularyBytes += file.Size()
	}
	return info
}
