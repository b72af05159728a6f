package fspath

import (
	"os"
	"path/filepath"
)

// A Stamp changes when a file does, so it shows a change without reading the file. Times are in nanoseconds since 1970.
type Stamp struct {
	Size     int64
	Modified int64

	// Changed is when the inode last changed, or 0 where that is unknown. It shows an
	// edit that kept the size and put the modification time back.
	Changed int64
}

// StampOf returns the stamp of a file. Unlike os.Stat it allocates next to nothing, which
// shows when a search prints thousands of files.
func StampOf(path string) (Stamp, error) {
	stamp, _, err := stat(path)
	return stamp, err
}

// StampIn is StampOf for a file in a folder that is open, which saves the system from resolving the whole path.
func StampIn(folder *os.File, path string) (Stamp, error) {
	return statIn(folder, filepath.Base(path), path)
}

// DeviceOf identifies the file system that holds a file, or is 0 where that is unknown.
func DeviceOf(path string) uint64 {
	_, device, _ := stat(path)
	return device
}
