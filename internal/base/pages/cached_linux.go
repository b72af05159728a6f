package pages

import (
	"errors"
	"unsafe"

	"golang.org/x/sys/unix"
)

// ReadCached reads from a file as much as the page cache holds at once, which may be nothing. Such a read cannot
// block, so the Go scheduler is not told of it; when it is, it keeps handing the worker's core to another thread,
// which costs a search a tenth of its time. It returns false if the kernel or the file system lacks the call.
func ReadCached(fd uintptr, p []byte, offset int64) (n int, isSupported bool) {
	if len(p) == 0 {
		return 0, true
	}
	vector := unix.Iovec{Base: &p[0]}
	vector.SetLen(len(p))
	read, _, errno := unix.RawSyscall6(unix.SYS_PREADV2, fd, uintptr(unsafe.Pointer(&vector)), 1,
		uintptr(offset), uintptr(offset>>32), unix.RWF_NOWAIT)
	if errno != 0 {
		return 0, errors.Is(errno, unix.EAGAIN)
	}
	return int(read), true
}
