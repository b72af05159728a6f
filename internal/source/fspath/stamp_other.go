//go:build !unix

package fspath

import "os"

func stat(path string) (Stamp, uint64, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Stamp{}, 0, err
	}
	return Stamp{Size: info.Size(), Modified: info.ModTime().UnixNano()}, 0, nil
}

func statIn(_ *os.File, _, path string) (Stamp, error) { return StampOf(path) }
