//go:build !amd64 || purego

package simd

func writePositions(out *[64]int32, base int32, mask uint64) { writePositionsPortable(out, base, mask) }
