//go:build !linux && !darwin

package source

import "io/fs"

func inode(fs.FileInfo) (changed int64, device uint64) { return 0, 0 }
