//go:build !purego

package simd

// writePositions is writePositionsPortable with TZCNT. The compiler uses BSF, which is several times slower on
// AMD's processors. One that lacks TZCNT runs it as BSF, which differs only in the positions that are not needed.
//
//go:noescape
func writePositions(out *[64]int32, base int32, mask uint64)
