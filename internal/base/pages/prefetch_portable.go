//go:build !amd64 || purego

package pages

import "unsafe"

func prefetch(unsafe.Pointer, uintptr, []uint32) {}
