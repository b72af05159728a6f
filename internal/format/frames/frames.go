// Package frames stores bytes so that any part of them can be verified by one read.
//
// The bytes are cut into frames of [Size], with a checksum before, between and after them:
//
//	sum 0, frame 0, sum 1, frame 1, ..., sum n
//
// Sum i is the CRC-32 of all the frames before it, XOR (salt + i), in 4 little-endian bytes.
// A CRC can be continued, so the two sums at the ends of any consecutive frames verify all of
// them at once. The salt makes frames fail to verify anywhere but in their own place.
package frames

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
)

const (
	// Size is the number of bytes in every frame but the last.
	Size    = 1024
	sumSize = 4
	// Stride is the distance between two frames as they are stored.
	Stride = Size + sumSize
)

// Count returns how many frames hold size bytes.
func Count(size int64) int64 { return (size + Size - 1) / Size }

// StoredSize returns the room that size bytes take with their sums.
func StoredSize(size int64) int64 { return size + (Count(size)+1)*sumSize }

// Append appends data to stored, as frames.
func Append(stored, data []byte, salt uint32) []byte {
	var sum uint32
	for frame := range slices.Chunk(data, Size) {
		stored = append(binary.LittleEndian.AppendUint32(stored, sum^salt), frame...)
		sum = crc32.Update(sum, crc32.IEEETable, frame)
		salt++
	}
	return binary.LittleEndian.AppendUint32(stored, sum^salt)
}

// Unpack takes consecutive frames with the sums around them. It moves the frames together at
// the start of stored, and reports whether they are as they were written. salt is the value
// that the first sum was XORed with.
func (v *Verifier) Unpack(stored []byte, salt uint32) bool {
	first, last := binary.LittleEndian.Uint32(stored), binary.LittleEndian.Uint32(stored[len(stored)-sumSize:])
	count := (len(stored) - sumSize + Stride - 1) / Stride
	return v.gather(stored, first^salt) == last^(salt+uint32(count))
}

// gatherPortable moves the frames from number first on into place, and continues a CRC over them.
func gatherPortable(stored []byte, first int, sum uint32) uint32 {
	from, to, end := first*Size, first*Size, len(stored)-sumSize
	for at := sumSize + first*Stride; at < end; at += Stride {
		to += copy(stored[to:], stored[at:min(at+Size, end)])
	}
	return crc32.Update(sum, crc32.IEEETable, stored[from:to])
}
