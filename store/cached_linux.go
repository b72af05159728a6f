package store

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// readCached fills p if the page cache can do so at once. Such a read cannot block, so the
// Go scheduler is not told of it; when it is, it keeps handing the worker's core to
// another thread, which costs a search a tenth of its time.
func (s *Segment) readCached(p []byte, offset int64) bool {
	if len(p) == 0 || s.mustWait.Load() {
		return false
	}
	vector := unix.Iovec{Base: &p[0]}
	vector.SetLen(len(p))
	n, _, errno := unix.RawSyscall6(unix.SYS_PREADV2, s.fd, uintptr(unsafe.Pointer(&vector)), 1,
		uintptr(offset), uintptr(offset>>32), unix.RWF_NOWAIT)
	if errno != 0 && errno != unix.EAGAIN {
		s.mustWait.Store(true) // The kernel or the file system lacks the call.
	}
	return errno == 0 && int(n) == len(p)
}
