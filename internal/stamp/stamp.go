// Package stamp tells whether a file has changed, without reading it.
package stamp

import (
	"os"
	"path/filepath"
)

// A Stamp changes when a file does. Times are in nanoseconds since 1970.
type Stamp struct {
	Size     int64
	Modified int64

	// Changed is when the inode last changed, or 0 where that is unknown. It shows an
	// edit that kept the size and put the modification time back.
	Changed int64
}

// Of returns the stamp of a file. Unlike os.Stat it allocates next to nothing, which
// shows when a search prints thousands of files.
func Of(path string) (Stamp, error) {
	stamp, _, err := stat(path)
	return stamp, err
}

// In is Of for a file in a folder that is open, which spares the system the way there.
func In(folder *os.File, path string) (Stamp, error) {
	return statIn(folder, filepath.Base(path), path)
}

// DeviceOf identifies the file system that holds a file, or is 0 where that is unknown.
func DeviceOf(path string) uint64 {
	_, device, _ := stat(path)
	return device
}
