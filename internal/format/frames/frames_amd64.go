//go:build !purego

package frames

import (
	"hash/crc32"

	"golang.org/x/sys/cpu"
)

// A Verifier unpacks frames. It is for one goroutine, and its zero value is ready.
type Verifier struct {
	// residue is scratch space for gather. As a local variable it would be allocated at
	// every call, since it is passed to hash/crc32.
	residue [256]byte
}

// gather moves frames together and continues a CRC over them. With AVX-512 it does both in one
// pass, at twice the speed of hash/crc32 alone. A short last frame goes the portable way.
func (v *Verifier) gather(stored []byte, sum uint32) uint32 {
	whole := (len(stored) - sumSize) / Stride
	if whole == 0 || !hasGatherKernel() {
		return gatherPortable(stored, 0, sum)
	}
	// hash/crc32 inverts the CRC register on the way in and out. So ^sum is the register that
	// sum stands for, and starting from ^0 starts from a register of 0.
	gatherAVX512(&stored[0], whole, ^sum, &v.residue)
	return gatherPortable(stored, whole, crc32.Update(^uint32(0), crc32.IEEETable, v.residue[:]))
}

// gatherAVX512 moves whole frames into place, and folds them by carry-less multiplication into
// a residue of 256 bytes. The CRC of the residue, from a register of 0, equals that of the
// frames from a register of state. That leaves the last and slowest steps to hash/crc32.
//
//go:noescape
func gatherAVX512(stored *byte, frames int, state uint32, residue *[256]byte)

func hasGatherKernel() bool { return cpu.X86.HasAVX512VPCLMULQDQ }
