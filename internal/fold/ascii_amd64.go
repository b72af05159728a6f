//go:build !purego

package fold

import "golang.org/x/sys/cpu"

func loosen(dst, src []byte, limit int, last byte) (read, written int) {
	if cpu.X86.HasAVX2 && cpu.X86.HasBMI2 {
		return loosenAVX2(&dst[0], &src[0], min(limit, len(src)-vectorSize+1), last)
	}
	return loosenPortable(dst, src, limit, last)
}

//go:noescape
func loosenAVX2(dst, src *byte, limit int, last byte) (read, written int)
