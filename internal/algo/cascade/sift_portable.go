//go:build !amd64 || purego

package cascade

func (s *Sampler) sift(b *batch, text []byte) (passed int) { return s.siftPortable(b, text, 0, 0) }

func hasVectorSift() bool { return false }
