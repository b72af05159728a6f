//go:build purego || !amd64

package fold

func loosen(dst, src []byte, limit int, last byte) (read, written int) {
	return loosenPortable(dst, src, limit, last)
}

func lower(dst, src []byte, limit int) int { return lowerPortable(dst, src, limit) }

func classify(text *[64]byte) (alphanumeric, high uint64) { return classifyPortable(text) }

func hasKernels() bool { return false }

func letters(dst, src []byte, limit int) (read, written int) { return lettersPortable(dst, src, limit) }

func symbols(text *[64]byte) uint64 { return symbolsPortable(text) }

func (m Mode) alphabetKernel(a *alphabet, dst, src []byte, limit int, last byte) (read, written int) {
	return m.alphabetPortable(a, dst, src, limit, last)
}

func firstUnusual(text []byte) int { return firstUnusualPortable(text) }
