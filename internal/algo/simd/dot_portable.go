//go:build !amd64 || purego

package simd

func dot(bytes []byte, weights []int16) int32 { return dotPortable(bytes, weights) }
