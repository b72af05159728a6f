// Package pages works with the pages of memory: those of the file cache, of pipes and of large tables.
//
// With pages of 4 KiB, nearly every random look-up in a table misses the processor's cache of addresses, and every
// page costs a fault when it is first touched. Huge pages spare both. Asking for them can stall while the kernel
// compacts memory, so they suit only work that takes a while anyway.
package pages

import "unsafe"

// hugeSize is the size of a huge page on the common processors.
const hugeSize = 2 << 20

// Make is like make, but asks for huge pages if the slice would fill some.
func Make[T any](length, capacity int) []T {
	s := make([]T, length, capacity)
	if size := uintptr(capacity) * unsafe.Sizeof(*new(T)); size >= 2*hugeSize {
		start := unsafe.Pointer(unsafe.SliceData(s))
		memory := unsafe.Slice((*byte)(start), size)[-uintptr(start)%hugeSize:]
		adviseHuge(memory[:len(memory)&^(hugeSize-1)])
	}
	return s
}

// Extend adds some elements to a slice that has never been shortened, so that they are zero. When it must move
// the slice it doubles it, and so copies much less than append does.
func Extend[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s[:len(s)+more]
	}
	moved := Make[T](len(s)+more, max(len(s)+more, 2*cap(s)))
	copy(moved, s)
	return moved
}

// Prefetch starts to bring some elements into the cache, where the processor has a way to. Unlike a load, it does
// not hold up the instructions behind it, so many more misses overlap. An index out of range does no harm.
func Prefetch[T any](s []T, indexes []uint32) {
	prefetch(unsafe.Pointer(unsafe.SliceData(s)), unsafe.Sizeof(*new(T)), indexes)
}
