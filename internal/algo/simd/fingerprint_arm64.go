//go:build !purego

package simd

func (f *Fingerprint) next(text []byte, start, end int) (at int, mask uint64) {
	return nextNEON(f, &text[0], start, end)
}

//go:noescape
func nextNEON(f *Fingerprint, text *byte, start, end int) (at int, mask uint64)
