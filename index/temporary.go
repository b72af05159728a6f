package index

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// OpenTemporary indexes paths in the system's temporary directory and opens the
// result, which is gone once it is closed. A path may be a pipe, or [StdinPath].
func OpenTemporary(ctx context.Context, paths []string, options Options) (*Index, *Report, error) {
	scratch, err := os.MkdirTemp("", "concord-")
	if err != nil {
		return nil, nil, err
	}
	dir := filepath.Join(scratch, "index")
	report, err := buildTemporary(ctx, dir, paths, options)
	var ix *Index
	if err == nil {
		ix, err = Open(dir)
	}
	// Where open files can be removed, nothing is left however the process ends.
	if removeErr := os.RemoveAll(scratch); err != nil {
		return nil, nil, errors.Join(err, removeErr)
	} else if removeErr != nil {
		ix.temporary = scratch
	}
	return ix, report, nil
}

func buildTemporary(ctx context.Context, dir string, paths []string, options Options) (*Report, error) {
	w, err := OpenWriter(dir)
	if err != nil {
		return nil, err
	}
	w.store.NoSync = true
	report, err := w.change(ctx, options, func(u *update) error {
		u.temporary, u.words = true, nil
		return u.refresh(paths)
	})
	return report, errors.Join(err, w.Close())
}

// spool copies what can be read only once to a file that goes when the index does.
func (u *update) spool(path string) (*os.File, error) {
	file, err := os.CreateTemp(u.writer.home, "stream-")
	if err != nil {
		return nil, err
	}
	copied := make(chan error, 1)
	go func() { copied <- copyStream(file, path, u.Stdin) }()
	select { // a read from a pipe or a terminal cannot be interrupted
	case err = <-copied:
	case <-u.ctx.Done():
		err = u.ctx.Err()
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

func copyStream(to io.Writer, path string, stdin io.Reader) error {
	if path != StdinPath {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		stdin = file
	}
	_, err := io.Copy(to, stdin)
	return err
}
