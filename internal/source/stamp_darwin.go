package source

import (
	"io/fs"
	"syscall"
)

func inode(info fs.FileInfo) (changed int64, device uint64) {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return stat.Ctimespec.Nano(), uint64(stat.Dev)
	}
	return 0, 0
}
