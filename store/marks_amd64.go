//go:build !purego

package store

import (
	"hash/crc32"

	"golang.org/x/sys/cpu"
)

// A gatherer moves pages and sums them in one pass, at twice the speed of hash/crc32 alone.
type gatherer struct {
	residue [256]byte // here, since what is passed to hash/crc32 is allocated
}

func (g *gatherer) gather(marked []byte, sum uint32) uint32 {
	whole := (len(marked) - markSize) / (pageSize + markSize)
	if whole == 0 || !hasGatherKernel() {
		return gatherPortable(marked, 0, sum)
	}
	gatherAVX512(&marked[0], whole, ^sum, &g.residue)
	return gatherPortable(marked, whole, crc32.Update(^uint32(0), crc32.IEEETable, g.residue[:]))
}

// gatherAVX512 moves whole pages into place. Their residue takes a CRC register from 0 to
// where the pages take it from state.
//
//go:noescape
func gatherAVX512(marked *byte, pages int, state uint32, residue *[256]byte)

func hasGatherKernel() bool { return cpu.X86.HasAVX512VPCLMULQDQ }
