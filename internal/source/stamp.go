package source

import "io/fs"

// A Stamp changes when a file does. Times are in nanoseconds since 1970.
type Stamp struct {
	Size     int64
	Modified int64

	// Changed is when the inode last changed, or 0 where that is unknown. It shows an
	// edit that kept the size and put the modification time back.
	Changed int64
}

// StampOf returns the stamp of a file.
func StampOf(info fs.FileInfo) Stamp {
	changed, _ := inode(info)
	return Stamp{Size: info.Size(), Modified: info.ModTime().UnixNano(), Changed: changed}
}

// DeviceOf identifies the file system that holds a file, or is 0 where that is unknown.
func DeviceOf(info fs.FileInfo) uint64 {
	_, device := inode(info)
	return device
}
