//go:build !amd64 || purego

package store

type gatherer struct{}

func (*gatherer) gather(marked []byte, sum uint32) uint32 { return gatherPortable(marked, 0, sum) }

func hasGatherKernel() bool { return false }
