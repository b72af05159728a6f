//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// HasBitmapKernels reports whether bitmaps are made with vector instructions.
func HasBitmapKernels() bool { return cpu.X86.HasAVX2 }

func (s *Stencil) mark(bitmap []uint64, text []byte) {
	if len(bitmap) > 0 && cpu.X86.HasAVX2 {
		markStencilAVX2(s, &bitmap[0], len(bitmap), &text[0])
	} else {
		s.markPortable(bitmap, text)
	}
}

func (c *Class) mark(bitmap []uint64, text []byte) {
	if len(bitmap) > 0 && cpu.X86.HasAVX2 {
		markClassAVX2(c, &bitmap[0], len(bitmap), &text[0])
	} else {
		c.markPortable(bitmap, text)
	}
}

func reverse(dst, src []byte) {
	if whole := len(src) &^ (vectorSize - 1); whole > 0 && cpu.X86.HasAVX2 {
		reverseAVX2(&dst[0], &src[len(src)-whole], whole)
		dst, src = dst[whole:], src[:len(src)-whole]
	}
	reversePortable(dst, src)
}

//go:noescape
func markStencilAVX2(s *Stencil, bitmap *uint64, words int, text *byte)

//go:noescape
func markClassAVX2(c *Class, bitmap *uint64, words int, text *byte)

//go:noescape
func reverseAVX2(dst, src *byte, size int)
