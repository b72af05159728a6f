//go:build !linux

package pages

// ReadCached reads nothing: only Linux can read without the risk of blocking.
func ReadCached(uintptr, []byte, int64) (n int, isSupported bool) { return 0, false }
