//go:build !purego

package pages

import "unsafe"

//go:noescape
func prefetch(start unsafe.Pointer, size uintptr, indexes []uint32)
