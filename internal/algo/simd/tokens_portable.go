//go:build !amd64 || purego

package simd

func (h *TokenHasher) hash(text []byte) { h.hashPortable(text) }
