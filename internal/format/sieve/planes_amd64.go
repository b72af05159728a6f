//go:build !purego

package sieve

// takeMost does the work of take with SSE2, 32 rows at a time, and returns how many rows it has done.
//
//go:noescape
func takeMost(own, block []byte, bit int) (done int)

// interleaveMost does the same for interleave, 8 rows at a time. The planes lie end to end.
//
//go:noescape
func interleaveMost(tile []uint64, planes *byte) (done int)
