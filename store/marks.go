package store

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
)

// A chunk is stored as pages with a mark before, between and after them, so one read of
// any run of pages brings the two marks that verify it.
const (
	pageSize = 1024
	markSize = 4
)

func pages(size int64) int64 { return (size + pageSize - 1) / pageSize }

// markedSize is the room that a run of pages takes with its marks.
func markedSize(size int64) int64 { return size + (pages(size)+1)*markSize }

// appendMarked appends a chunk as it is stored. A mark is the checksum of the chunk so far,
// XOR a salt that goes up by one with each page, so pages verify only in their own place.
func appendMarked(marked, chunk []byte, salt uint32) []byte {
	var sum uint32
	for page := range slices.Chunk(chunk, pageSize) {
		marked = append(binary.LittleEndian.AppendUint32(marked, sum^salt), page...)
		sum, salt = crc32.Update(sum, crc32.IEEETable, page), salt+1
	}
	return binary.LittleEndian.AppendUint32(marked, sum^salt)
}

// unmark moves a run of pages together at the start of marked, and reports whether they are
// as they were written. The salt is that of the first.
func (g *gatherer) unmark(marked []byte, salt uint32) bool {
	first, last := binary.LittleEndian.Uint32(marked), binary.LittleEndian.Uint32(marked[len(marked)-markSize:])
	count := (len(marked) - markSize + pageSize + markSize - 1) / (pageSize + markSize)
	return g.gather(marked, first^salt) == last^(salt+uint32(count))
}

// gatherPortable moves the pages from one on into place, and adds them to a checksum.
func gatherPortable(marked []byte, page int, sum uint32) uint32 {
	from, to, last := page*pageSize, page*pageSize, len(marked)-markSize
	for at := markSize + page*(pageSize+markSize); at < last; at += pageSize + markSize {
		to += copy(marked[to:], marked[at:min(at+pageSize, last)])
	}
	return crc32.Update(sum, crc32.IEEETable, marked[from:to])
}
