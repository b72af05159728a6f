//go:build !amd64 || purego

package sieve

func takeMost(_, _ []byte, _ int) (done int) { return 0 }

func interleaveMost([]uint64, *byte) (done int) { return 0 }
