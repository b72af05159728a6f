//go:build !purego

package matcher

import "golang.org/x/sys/cpu"

// hasWideVectors leaves out the first processors with AVX-512, which slow down for it.
func hasWideVectors() bool { return cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VBMI2 }

func (p *probe) next(text []byte, start, end int) (at int, mask uint64) {
	if hasWideVectors() {
		return nextAVX512(p, &text[0], start, end)
	} else if cpu.X86.HasAVX2 {
		return nextAVX2(p, &text[0], start, end)
	}
	return p.nextPortable(text, start, end)
}

//go:noescape
func nextAVX2(p *probe, text *byte, start, end int) (at int, mask uint64)

//go:noescape
func nextAVX512(p *probe, text *byte, start, end int) (at int, mask uint64)
