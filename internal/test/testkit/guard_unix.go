//go:build unix

package testkit

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// GuardedPage returns a page of memory between two that fault when touched.
func GuardedPage(tb testing.TB) []byte {
	tb.Helper()
	size := os.Getpagesize()
	pages, err := unix.Mmap(-1, 0, 3*size, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	Must(tb, err)
	tb.Cleanup(func() { Must(tb, unix.Munmap(pages)) })
	page := pages[size : 2*size : 2*size]
	Must(tb, unix.Mprotect(page, unix.PROT_READ|unix.PROT_WRITE))
	return page
}
