package index

import (
	"context"
	"errors"
	"io"

	"github.com/concord-search/concord/internal/engine/update"
)

// A Writer holds the right to change an index. It is for one goroutine.
//
// Files are added by [Writer.Update], which commits by itself. Texts that are not files are
// added by [Writer.Put], and become visible together at [Writer.Commit]. Either way, a search
// sees the index as it was before the commit or after it, however the process ends.
type Writer struct{ updates *update.Writer }

// OpenWriter locks the index in dir, creating the directory if need be. It refuses one
// that is being written, and one that holds other files.
func OpenWriter(dir string) (*Writer, error) {
	w, err := update.OpenWriter(dir)
	if err != nil {
		return nil, err
	}
	return &Writer{w}, nil
}

// Close discards what was put or deleted and not committed, and unlocks the index. Later
// calls of the other methods fail with [io/fs.ErrClosed]. A second Close does nothing.
func (w *Writer) Close() error { return w.updates.Close() }

// Update adds files and folders to the index, or refreshes them; with no paths, it
// refreshes all that were added before. It reads only what is new or has changed.
//
// A file that cannot be read is in the report and is no error. A path that has gone
// missing is reported in the same way and keeps its documents. Damage to the index is
// mended from the files, if a program has caused it or a search or [Index.Check] has met it.
//
// Anything that was put or deleted is committed first.
func (w *Writer) Update(ctx context.Context, paths []string, options Options) (*Report, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	return w.updates.Refresh(ctx, paths, options)
}

// Remove takes files and folders out of the index, and keeps later updates from
// bringing them back unless they are named. It takes the name of a text that was put, too.
// Anything that was put or deleted is committed first.
func (w *Writer) Remove(ctx context.Context, paths []string, options Options) (*Report, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	options.Partition = Partition{} // Only a refresh can bring the files into line with a new partition.
	return w.updates.Remove(ctx, paths, options)
}

// Put adds a document that is not a file, such as a row of a database. The text is UTF-8,
// and is stored as it is. The name becomes the [api.Document.Path], just as it is given, and any
// document that has that name is replaced. A refresh leaves such documents alone.
//
// The text is read at once, and is found after [Writer.Commit]. If reading it fails, the
// call has no effect, and what was put before still waits to be committed.
func (w *Writer) Put(ctx context.Context, name string, text io.Reader) error {
	return w.updates.Put(ctx, name, text)
}

// Delete takes out the text that was put under a name, as of the next [Writer.Commit].
// It is no error if there is none. For a file, use [Writer.Remove].
func (w *Writer) Delete(ctx context.Context, name string) error { return w.updates.Delete(ctx, name) }

// Commit makes all that was put and deleted durable and visible, in one step. If it fails
// on the way, all of that is discarded. A commit reads the list of all documents, so put
// many texts in each.
func (w *Writer) Commit(ctx context.Context) error { return w.updates.Commit(ctx) }

// Update is [OpenWriter], [Writer.Update] and [Writer.Close].
func Update(ctx context.Context, dir string, paths []string, options Options) (*Report, error) {
	w, err := OpenWriter(dir)
	if err != nil {
		return nil, err
	}
	report, err := w.Update(ctx, paths, options)
	return report, errors.Join(err, w.Close())
}
