//go:build !purego

package simd

import "golang.org/x/sys/cpu"

//go:noescape
func dotAVX2(bytes *byte, weights *int16, size int) int32

func dot(bytes []byte, weights []int16) int32 {
	if !cpu.X86.HasAVX2 || len(weights)%DotStep != 0 {
		return dotPortable(bytes, weights)
	}
	return dotAVX2(&bytes[0], &weights[0], len(weights))
}
