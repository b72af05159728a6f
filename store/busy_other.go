//go:build !windows

package store

// isBusy is always false here: a file can be replaced while others have it open.
func isBusy(error) bool { return false }
