//go:build unix

package stamp

import (
	"io/fs"

	"golang.org/x/sys/unix"
)

func stat(path string) (Stamp, uint64, error) {
	var s unix.Stat_t
	if err := unix.Stat(path, &s); err != nil {
		return Stamp{}, 0, &fs.PathError{Op: "stat", Path: path, Err: err}
	}
	return Stamp{Size: s.Size, Modified: s.Mtim.Nano(), Changed: s.Ctim.Nano()}, uint64(s.Dev), nil //nolint:unconvert // its type varies
}
