package matcher

import (
	"encoding/binary"
	"strings"
)

// A probe is three bytes of a pattern and their offsets in it. A shorter pattern
// repeats one. The assembly kernels depend on this layout.
type probe struct {
	offset [3]int
	value  [3]byte
}

// byFrequency lists the usual bytes of prose and source code, rarest first.
const byFrequency = "ZQJXzjq[]#{}KYVWx!?:<>UGHBFMLOPD123\"'=*/NCRAISET-;()0kv\r,.b_\t\nywgpfmuclhdrsnioate "

// commonness guesses how often b occurs in a text that holds the pattern.
func commonness(b byte) int {
	switch {
	case b >= 0xC0: // a few leading bytes are shared by a whole script
		return len(byFrequency)
	case b >= 0x80:
		return len(byFrequency) / 2
	}
	return strings.LastIndexByte(byFrequency, b)
}

// rarestBytes prefers bytes that differ from those already chosen, which keeps
// the probe selective on repetitive text.
func rarestBytes(pattern []byte) probe {
	const sameValue, sameOffset = 1 << 8, 1 << 16
	var p probe
	for n := range p.offset {
		best := 0
		for i, b := range pattern {
			cost := commonness(b)
			for chosen := range n {
				if p.offset[chosen] == i {
					cost += sameOffset
				} else if p.value[chosen] == b {
					cost += sameValue
				}
			}
			if i == 0 || cost < best {
				best, p.offset[n], p.value[n] = cost, i, b
			}
		}
	}
	return p
}

// mask sets bit i if the probe fits at start+i, for i below count.
func (p *probe) mask(text []byte, start, count int) (mask uint64) {
	for i := range count {
		at := start + i
		if text[at+p.offset[0]] == p.value[0] && text[at+p.offset[1]] == p.value[1] && text[at+p.offset[2]] == p.value[2] {
			mask |= 1 << i
		}
	}
	return mask
}

// nextPortable is the kernel in Go, eight positions to a machine word. It steps
// from start to end, a whole number of steps apart, and returns the first step at
// which the probe fits somewhere, with its mask; or end and 0.
func (p *probe) nextPortable(text []byte, start, end int) (at int, mask uint64) {
	const ones, low7 = 0x0101010101010101, 0x7F7F7F7F7F7F7F7F
	const gatherHighBits = 0x0002040810204081
	want0, want1, want2 := ones*uint64(p.value[0]), ones*uint64(p.value[1]), ones*uint64(p.value[2])
	for at = start; at < end; at += lanes {
		text0 := (*[lanes]byte)(text[at+p.offset[0]:])
		text1 := (*[lanes]byte)(text[at+p.offset[1]:])
		text2 := (*[lanes]byte)(text[at+p.offset[2]:])
		for i := 0; i <= lanes-8; i += 8 {
			differ := (binary.LittleEndian.Uint64(text0[i:]) ^ want0) |
				(binary.LittleEndian.Uint64(text1[i:]) ^ want1) |
				(binary.LittleEndian.Uint64(text2[i:]) ^ want2)
			zeroBytes := ^((differ&low7 + low7) | differ | low7)
			mask |= zeroBytes * gatherHighBits >> 56 << i
		}
		if mask != 0 {
			return at, mask
		}
	}
	return end, 0
}
