//go:build !purego

package matcher

import "golang.org/x/sys/cpu"

// hasFastGathers leaves out Ice Lake and its kin, whose gathers were slowed by microcode.
// The processors that came after them are those with BF16.
func hasFastGathers() bool { return hasWideVectors() && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512BF16 }

func (w *walk) begin(text []byte, count int, table flagTable, mask uint64) (alive int) {
	if !hasFastGathers() {
		return w.beginPortable(text, count, table, mask)
	}
	alive = beginAVX512(w, (*[stride + 8]byte)(text), &table.flags[0], table.shift, mask, min(count, stride))
	for alive > 0 && int(w.alive[alive-1]) >= count {
		alive--
	}
	return alive
}

func (w *walk) advance(text []byte, count int, table flagTable, mask uint64) (alive, ending int) {
	if !hasFastGathers() {
		return w.advancePortable(text, count, table, mask)
	}
	return advanceAVX512(w, (*[stride + 8]byte)(text), &table.flags[0], table.shift, mask, min(count, stride))
}

// beginAVX512 rounds count up to a multiple of eight.
//
//go:noescape
func beginAVX512(w *walk, text *[stride + 8]byte, flags *byte, shift uint, mask uint64, count int) (alive int)

//go:noescape
func advanceAVX512(w *walk, text *[stride + 8]byte, flags *byte, shift uint, mask uint64, count int) (alive, ending int)
