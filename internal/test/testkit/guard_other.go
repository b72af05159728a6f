//go:build !unix

package testkit

import "testing"

// GuardedPage skips the test: guard pages are set up only on Unix.
func GuardedPage(tb testing.TB) []byte {
	tb.Helper()
	tb.Skip("guard pages need Unix")
	return nil
}
