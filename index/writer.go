package index

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/concord-search/concord/store"
)

// A Writer holds the right to change an index. It is for one goroutine.
type Writer struct {
	store    *store.Writer
	home     string
	verified bool
}

// OpenWriter locks the index in dir, creating the directory if need be. It refuses one
// that is being written, and one that holds other files.
func OpenWriter(dir string) (*Writer, error) {
	home, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	w, err := store.Begin(dir)
	if err != nil {
		return nil, err
	}
	return &Writer{store: w, home: home}, nil
}

// Close unlocks the index.
func (w *Writer) Close() error { return w.store.Close() }

// Update adds files and folders to the index, or refreshes them; with no paths, it
// refreshes all that were added before. It reads only what is new or has changed.
//
// A file that cannot be read is in the report and is no error. A path that has gone
// missing is reported in the same way and keeps its documents. The first update of
// a Writer verifies the index and mends any damage from the files. Searches see the
// index as it was before the update or after it, however that ends.
func (w *Writer) Update(ctx context.Context, paths []string, options Options) (*Report, error) {
	return w.change(ctx, options, func(u *update) error { return u.refresh(paths) })
}

// Remove takes files and folders out of the index, and keeps later updates from
// bringing them back unless they are named.
func (w *Writer) Remove(ctx context.Context, paths []string, options Options) (*Report, error) {
	return w.change(ctx, options, func(u *update) error { return u.remove(paths) })
}

func (w *Writer) change(ctx context.Context, options Options, apply func(*update) error) (*Report, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	u := newUpdate(ctx, w, options)
	err := u.load()
	if err == nil {
		err = apply(u)
	}
	if err == nil {
		err = u.commit()
	}
	w.verified = err == nil
	if err = errors.Join(err, w.store.Restart()); err != nil {
		return nil, err
	}
	return &u.report, nil
}

// Update is [OpenWriter], [Writer.Update] and [Writer.Close].
func Update(ctx context.Context, dir string, paths []string, options Options) (*Report, error) {
	w, err := OpenWriter(dir)
	if err != nil {
		return nil, err
	}
	report, err := w.Update(ctx, paths, options)
	return report, errors.Join(err, w.Close())
}
