package read

import (
	"errors"
	"io"
	"io/fs"
	"path/filepath"

	"golang.org/x/sys/unix"

	"github.com/concord-search/concord/internal/base/pages"
)

// A descriptor is a [Handle] without package os, whose offer of each file to the poller, finalizer and locks
// cost a search of many small files a tenth of its time.
type descriptor int

// An Opener opens many files in the order of their paths. It keeps the last one's folder open, so that the kernel
// need not look all of each path up. The zero Opener is ready, and is for one goroutine.
type Opener struct {
	folder string // It ends in a separator, or is "" if none is open.
	fd     int
}

// Open is like the function [Open].
func (o *Opener) Open(path string) (Handle, int64, error) {
	parent, name := unix.AT_FDCWD, path
	if folder, base := filepath.Split(path); o.enter(folder) {
		parent, name = o.fd, base
	}
	fd, err := uninterrupted(func() (int, error) {
		return unix.Openat(parent, name, unix.O_RDONLY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	})
	if err != nil {
		return nil, 0, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	var info unix.Stat_t
	_, err = uninterrupted(func() (int, error) { return 0, unix.Fstat(fd, &info) })
	if err == nil && info.Mode&unix.S_IFMT != unix.S_IFREG {
		err = ErrNotRegular
	}
	if err != nil {
		return nil, 0, errors.Join(err, unix.Close(fd))
	}
	return descriptor(fd), info.Size, nil
}

// enter reports whether it could make a folder the open one.
func (o *Opener) enter(folder string) bool {
	if folder != o.folder {
		o.Close()
		if fd, err := unix.Open(folder, unix.O_PATH|unix.O_DIRECTORY|unix.O_CLOEXEC, 0); err == nil {
			o.folder, o.fd = folder, fd
		}
	}
	return o.folder != ""
}

// Close closes the folder. The Opener can still be used.
func (o *Opener) Close() {
	if o.folder != "" {
		_ = unix.Close(o.fd) // Nothing was written.
		o.folder = ""
	}
}

func (d descriptor) ReadAt(p []byte, offset int64) (int, error) {
	n, _ := pages.ReadCached(uintptr(d), p, offset)
	for n < len(p) {
		more, err := uninterrupted(func() (int, error) { return unix.Pread(int(d), p[n:], offset+int64(n)) })
		if err != nil {
			return n, err
		} else if more == 0 {
			return n, io.EOF
		}
		n += more
	}
	return n, nil
}

func (d descriptor) Close() error { return unix.Close(int(d)) }

// uninterrupted repeats a system call that a signal has cut short, as those of the Go runtime can on a network file system.
func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); err == nil || !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}
