//go:build !purego

package frames

import (
	"hash/crc32"
	"sync"

	"golang.org/x/sys/cpu"
)

// A Verifier unpacks frames. It is for one goroutine, and its zero value is ready.
type Verifier struct {
	// residue is scratch space for gather. As a local variable it would be allocated at
	// every call, since it is passed to hash/crc32.
	residue [256]byte
	frames  int64 // This counts the frames so far.
}

// gather moves frames together and continues a CRC over them. Where carry-less multiplication takes wide vectors
// it does both in one pass, at twice the speed of hash/crc32 alone. A short last frame goes the portable way.
func (v *Verifier) gather(stored []byte, sum uint32) uint32 {
	// In a virtual machine, hasWideCLMUL takes as long as many frames. A search that reads little never calls it.
	const manyFrames = 1024
	whole := (len(stored) - sumSize) / Stride
	v.frames += int64(whole)
	switch {
	case whole > 0 && cpu.X86.HasAVX512VPCLMULQDQ:
		gatherAVX512(&stored[0], whole, ^sum, &v.residue)
		return v.finish(stored, whole)
	case whole > 1 && v.frames >= manyFrames && hasWideCLMUL():
		gatherAVX2(&stored[0], whole, ^sum, &v.residue)
		return v.finish(stored, whole)
	}
	return gatherPortable(stored, 0, sum)
}

// finish goes on from the residue that a kernel has left of some whole frames.
func (v *Verifier) finish(stored []byte, whole int) uint32 {
	// hash/crc32 inverts the CRC register on the way in and out. So ^sum is the register that
	// sum stands for, and starting from ^0 starts from a register of 0.
	return gatherPortable(stored, whole, crc32.Update(^uint32(0), crc32.IEEETable, v.residue[:]))
}

// gatherAVX512 moves whole frames into place, and folds them by carry-less multiplication into
// a residue of 256 bytes. The CRC of the residue, from a register of 0, equals that of the
// frames from a register of state. That leaves the last and slowest steps to hash/crc32.
//
//go:noescape
func gatherAVX512(stored *byte, frames int, state uint32, residue *[256]byte)

// gatherAVX2 is gatherAVX512 with vectors of half the width.
//
//go:noescape
func gatherAVX2(stored *byte, frames int, state uint32, residue *[256]byte)

// hasWideCLMUL reports whether gatherAVX2 can run. Package cpu reports VPCLMULQDQ only along with AVX-512, which
// AMD's Zen 3 and Intel's desktop processors lack.
var hasWideCLMUL = sync.OnceValue(func() bool {
	const vpclmulqdq = 1 << 10
	return cpu.X86.HasAVX2 && extendedFeatures()&vpclmulqdq != 0
})

// extendedFeatures returns ECX of leaf 7 of CPUID.
func extendedFeatures() uint32
