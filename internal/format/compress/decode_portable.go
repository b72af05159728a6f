//go:build !amd64 || purego

package compress

const hasKernel = false

func (c *Codebook) decode(dst *[Room]byte, block []byte) int {
	return c.decodePortable(dst, block)
}
