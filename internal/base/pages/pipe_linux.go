package pages

import (
	"syscall"

	"golang.org/x/sys/unix"
)

// WidenPipe asks for a larger buffer in a pipe, so that its two ends wake each other less often.
// It does nothing to a reader or writer that is no pipe, or if the system refuses.
func WidenPipe(pipe any) {
	const size = 1 << 20 // This is the most that Linux allows by default.
	if file, ok := pipe.(syscall.Conn); ok {
		if raw, err := file.SyscallConn(); err == nil {
			_ = raw.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, size) })
		}
	}
}
