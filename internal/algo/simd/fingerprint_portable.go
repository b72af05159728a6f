//go:build purego || !(amd64 || arm64)

package simd

func (f *Fingerprint) next(text []byte, start, end int) (at int, mask uint64) {
	return f.nextPortable(text, start, end)
}
