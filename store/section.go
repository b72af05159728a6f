package store

import (
	"encoding/binary"
	"hash/crc32"
)

// entrySize is the width of a chunk's file offset in the table of its section.
const entrySize = 8

// A Layout says how a section is cut. Chunks are at most 4 MiB and the overlap at
// most a chunk; a Layout that asks for more gets that much.
type Layout struct {
	// ChunkSize is the distance between the starts of chunks. 0 suits a section
	// that is read a little at a time.
	ChunkSize int

	// Overlap is how many bytes of the next chunk each one repeats, so that a range
	// that ends just past it still takes a single read.
	Overlap int
}

func (l Layout) clamped() Layout {
	// bbolt puts two values in a leaf; two of this size leave room for its header.
	const roomy, largest = 127 << 10, 4 << 20
	if l.ChunkSize <= 0 {
		l.ChunkSize = roomy
	}
	l.ChunkSize = min(l.ChunkSize, largest)
	l.Overlap = min(max(l.Overlap, 0), l.ChunkSize)
	return l
}

// A Section is a named sequence of bytes in a segment. Read it with a [Reader].
type Section struct {
	segment *Segment
	name    string
	size    int64
	layout  Layout
	table   int64  // Where the table of the section's chunks starts in the file.
	seed    uint32 // The checksum of the segment's id and the section's name.
}

func (s *Segment) newSection(name string) *Section {
	identity := append(binary.LittleEndian.AppendUint64(nil, s.id), name...)
	return &Section{segment: s, name: name, layout: Layout{}.clamped(), seed: crc32.ChecksumIEEE(identity)}
}

// Size returns the number of bytes written to the section.
func (s *Section) Size() int64 { return s.size }

// Layout returns how the section is cut.
func (s *Section) Layout() Layout { return s.layout }

func (s *Section) chunks() int64 {
	return (s.size + int64(s.layout.ChunkSize) - 1) / int64(s.layout.ChunkSize)
}

// salt returns the salt of a frame's checksum. It is all but unique in the index, so that
// bytes which end up in the wrong place are noticed.
func (s *Section) salt(chunk, frame int64) uint32 {
	return s.seed + uint32(chunk)*0x9E3779B1 + uint32(frame)
}

func chunkKey(chunk int64) []byte { return binary.BigEndian.AppendUint64(nil, uint64(chunk)) }
