//go:build !amd64 || purego

package simd

// HasBitmapKernels reports whether bitmaps are made with vector instructions.
func HasBitmapKernels() bool { return false }

func (s *Stencil) mark(bitmap []uint64, text []byte) { s.markPortable(bitmap, text) }

func (c *Class) mark(bitmap []uint64, text []byte) { c.markPortable(bitmap, text) }

func reverse(dst, src []byte) { reversePortable(dst, src) }
