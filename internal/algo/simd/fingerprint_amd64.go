//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// HasWideVectors reports whether AVX-512 is worth using. The first processors that had it
// slow their clock for it; those that have VBMI2 do not.
func HasWideVectors() bool { return cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VBMI2 }

func (f *Fingerprint) next(text []byte, start, end int) (at int, mask uint64) {
	if HasWideVectors() {
		return nextAVX512(f, &text[0], start, end)
	} else if cpu.X86.HasAVX2 {
		return nextAVX2(f, &text[0], start, end)
	}
	return f.nextPortable(text, start, end)
}

//go:noescape
func nextAVX2(f *Fingerprint, text *byte, start, end int) (at int, mask uint64)

//go:noescape
func nextAVX512(f *Fingerprint, text *byte, start, end int) (at int, mask uint64)
