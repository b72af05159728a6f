//go:build unix

package fspath

import (
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

func stat(path string) (Stamp, uint64, error) { return statAt(unix.AT_FDCWD, path, path) }

func statIn(folder *os.File, name, path string) (Stamp, error) {
	stamp, _, err := statAt(int(folder.Fd()), name, path)
	return stamp, err
}

func statAt(folder int, name, path string) (Stamp, uint64, error) {
	var s unix.Stat_t
	if err := unix.Fstatat(folder, name, &s, 0); err != nil {
		return Stamp{}, 0, &fs.PathError{Op: "stat", Path: path, Err: err}
	}
	return Stamp{Size: s.Size, Modified: s.Mtim.Nano(), Changed: s.Ctim.Nano()}, uint64(s.Dev), nil //nolint:unconvert // its type varies
}
