//go:build !purego

package fold

import (
	"sync"

	"golang.org/x/sys/cpu"
)

// packs has a shuffle for each mask of eight bits, which brings the bytes that the mask keeps to the front.
// PEXT needs no table, but is microcoded on AMD's processors before Zen 3, where it takes most of a kernel's time.
var (
	packs       [256 + 1][8]byte // A shuffle loads sixteen bytes, so one more follows the last.
	packsFilled sync.Once
)

// hasKernels reports whether the kernels that drop bytes can run, and makes them ready.
func hasKernels() bool {
	packsFilled.Do(fillPacks)
	return cpu.X86.HasAVX2 && cpu.X86.HasBMI1
}

func fillPacks() {
	for mask := range 256 {
		kept := 0
		for i := range 8 {
			packs[mask][kept] = byte(i)
			kept += mask >> i & 1
		}
	}
}

func letters(dst, src []byte, limit int) (read, written int) {
	if hasKernels() {
		return lettersAVX2(&dst[0], &src[0], min(limit, len(src)-vectorSize+1))
	}
	return lettersPortable(dst, src, limit)
}

func symbols(text *[64]byte) uint64 {
	if cpu.X86.HasAVX2 {
		return symbolsAVX2(text)
	}
	return symbolsPortable(text)
}

func loosen(dst, src []byte, limit int, last byte) (read, written int) {
	if hasKernels() {
		return loosenAVX2(&dst[0], &src[0], min(limit, len(src)-vectorSize+1), last)
	}
	return loosenPortable(dst, src, limit, last)
}

func lower(dst, src []byte, limit int) int {
	if cpu.X86.HasAVX2 {
		return lowerAVX2(&dst[0], &src[0], min(limit, len(src)-vectorSize+1))
	}
	return lowerPortable(dst, src, limit)
}

func (m Mode) alphabetKernel(a *alphabet, dst, src []byte, limit int, last byte) (read, written int) {
	if !hasKernels() {
		return m.alphabetPortable(a, dst, src, limit, last)
	}
	limit = min(limit, len(src)-vectorSize) // The kernels look one byte ahead.
	switch m {
	case Loose:
		return loosenAlphabetAVX2(&dst[0], &src[0], limit, last, a)
	case Letters:
		return lettersAlphabetAVX2(&dst[0], &src[0], limit, a)
	}
	read = lowerAlphabetAVX2(&dst[0], &src[0], limit, a)
	return read, read
}

func firstUnusual(text []byte) (at int) {
	if whole := (len(text) - 2) &^ (vectorSize - 1); whole > 0 && cpu.X86.HasAVX2 { // The kernel looks two bytes ahead.
		at = firstUnusualAVX2(&text[0], whole, &usualBlocks)
		if at < whole {
			return at
		}
	}
	return at + firstUnusualPortable(text[at:])
}

func classify(text *[64]byte) (alphanumeric, high uint64) {
	if cpu.X86.HasAVX2 {
		return classifyAVX2(text)
	}
	return classifyPortable(text)
}

//go:noescape
func lowerAVX2(dst, src *byte, limit int) (read int)

//go:noescape
func classifyAVX2(text *[64]byte) (alphanumeric, high uint64)

//go:noescape
func loosenAVX2(dst, src *byte, limit int, last byte) (read, written int)

//go:noescape
func lettersAVX2(dst, src *byte, limit int) (read, written int)

//go:noescape
func symbolsAVX2(text *[64]byte) uint64

//go:noescape
func lowerAlphabetAVX2(dst, src *byte, limit int, a *alphabet) (read int)

//go:noescape
func loosenAlphabetAVX2(dst, src *byte, limit int, last byte, a *alphabet) (read, written int)

//go:noescape
func lettersAlphabetAVX2(dst, src *byte, limit int, a *alphabet) (read, written int)

//go:noescape
func firstUnusualAVX2(text *byte, size int, tables *[4][16]byte) int
