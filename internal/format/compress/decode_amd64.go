//go:build !purego

package compress

const hasKernel = true

func (c *Codebook) decode(dst *[Room]byte, block []byte) int {
	if len(block) == 0 {
		return 0
	}
	return decodeSSE2(c, dst, &block[0], len(block)/codeSize)
}

//go:noescape
func decodeSSE2(c *Codebook, dst *[Room]byte, codes *byte, count int) (size int)
