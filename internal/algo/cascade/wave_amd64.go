//go:build !purego

package cascade

import (
	"github.com/concord-search/concord/internal/algo/simd"
	"golang.org/x/sys/cpu"
)

// hasFastGathers reports whether the kernels are worth using. They rely on gather instructions,
// which a microcode update slowed on Ice Lake and its kin. Later processors have BF16.
func hasFastGathers() bool {
	return simd.HasWideVectors() && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512BF16
}

func (w *wave) begin(text []byte, count int, table flagTable, mask uint64) (alive int) {
	if !hasFastGathers() {
		return w.beginPortable(text, count, table, mask)
	}
	alive = beginAVX512(w, (*[Stride + 8]byte)(text), &table.flags[0], table.shift, mask, min(count, Stride))
	for alive > 0 && int(w.alive[alive-1]) >= count {
		alive--
	}
	return alive
}

func (w *wave) advance(text []byte, count int, table flagTable, mask uint64) (alive, ending int) {
	if !hasFastGathers() {
		return w.advancePortable(text, count, table, mask)
	}
	return advanceAVX512(w, (*[Stride + 8]byte)(text), &table.flags[0], table.shift, mask, min(count, Stride))
}

// beginAVX512 rounds count up to a multiple of eight.
//
//go:noescape
func beginAVX512(w *wave, text *[Stride + 8]byte, flags *byte, shift uint, mask uint64, count int) (alive int)

//go:noescape
func advanceAVX512(w *wave, text *[Stride + 8]byte, flags *byte, shift uint, mask uint64, count int) (alive, ending int)
