// Package update turns changes to files or texts into the next state of an index.
//
// Every change goes through the same three steps. It loads the list of live documents
// (load.go). It changes that list, writing any new text to new segments (refresh.go,
// remove.go or put.go). Then it commits: it merges the segments that are worth it, brings
// the vocabulary up to date, and stores the catalog (update.go). Nothing that a search can
// see is touched before that last step, so a change that fails is simply dropped. If the
// index keeps vectors, they follow in commits of their own (vectors.go).
package update

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/store"
)

// defaultSegmentSize bounds what one merge or one damaged file can cost.
const defaultSegmentSize = 256 << 20

// A Writer holds the right to change an index. It is for one goroutine.
type Writer struct {
	// SegmentSize is how much text a segment takes before the next is begun. Tests lower it.
	SegmentSize int64
	// WordLimits say when a part of a word index ends. Tests lower them.
	WordLimits wordindex.Limits

	store     *store.Writer
	home      string // This is the absolute path of the directory.
	temporary bool   // The index is thrown away after one use.

	trusted bool  // The last change assumed that some segment was sound without reading it.
	pending *puts // This is what Commit will commit, or nil.
}

// OpenWriter locks the index in dir, creating the directory if need be.
func OpenWriter(dir string) (*Writer, error) {
	home, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	w, err := store.Begin(dir)
	if err != nil {
		return nil, err
	}
	return &Writer{SegmentSize: defaultSegmentSize, WordLimits: wordindex.DefaultLimits, store: w, home: home}, nil
}

// BuildTemporary indexes paths in dir for a single use. It does not wait for the disk or
// count words, and it takes pipes and [api.StdinPath] too.
func BuildTemporary(ctx context.Context, dir string, paths []string, options api.Options) (*api.Report, error) {
	w, err := OpenWriter(dir)
	if err != nil {
		return nil, err
	}
	w.store.NoSync = true
	w.temporary = true
	report, err := w.Refresh(ctx, paths, options)
	return report, errors.Join(err, w.Close())
}

// Close discards what has not been committed, and unlocks the index. The store then refuses
// every further change.
func (w *Writer) Close() error {
	if w.pending != nil {
		w.pending.stop()
		w.pending = nil
	}
	return w.store.Close()
}

// Refresh makes the documents under paths agree with the files; with no paths, under all roots.
func (w *Writer) Refresh(ctx context.Context, paths []string, options api.Options) (*api.Report, error) {
	return w.change(ctx, options, func(u *update) error { return u.refresh(paths) })
}

// Remove takes paths out of the index, and keeps them out.
func (w *Writer) Remove(ctx context.Context, paths []string, options api.Options) (*api.Report, error) {
	return w.change(ctx, options, func(u *update) error { return u.remove(paths) })
}

func (w *Writer) change(ctx context.Context, options api.Options, apply func(*update) error) (*api.Report, error) {
	if err := w.Commit(ctx); err != nil {
		return nil, err
	}
	report, err := w.tryChange(ctx, options, apply)
	failure, ok := errors.AsType[*fs.PathError](err)
	if isDamage(err) || ok && failure.Op == "read" && w.trusted {
		w.store.Distrust()
		return w.tryChange(ctx, options, apply)
	}
	return report, err
}

func (w *Writer) tryChange(ctx context.Context, options api.Options, apply func(*update) error) (*api.Report, error) {
	defer w.endChange()
	u := newUpdate(ctx, w, options)
	err := u.load()
	if err == nil {
		err = apply(u)
	}
	if err == nil {
		err = u.commit()
	}
	if err != nil {
		return nil, err
	}
	return &u.report, nil
}

// endChange removes the files that a change has left unused, and opens the state that the
// next will start from.
func (w *Writer) endChange() {
	_ = w.store.Restart() // The change's outcome stands. If this fails, base tries again.
}

// base returns the state to start from, which may be nil, and any damage to its manifest.
func (w *Writer) base() (snapshot *store.Snapshot, damage, err error) {
	snapshot, damage = w.store.Base()
	if damage != nil && !isDamage(damage) {
		if err := w.store.Restart(); err != nil {
			return nil, nil, err
		}
		snapshot, damage = w.store.Base()
	}
	return snapshot, damage, nil
}
