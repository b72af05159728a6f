package segment

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/concord-search/concord/internal/format/compress"
	"github.com/concord-search/concord/store"
)

// A compressed segment has these sections in place of text:
//
//	codebook  see internal/format/compress
//	blocks    each 4 KiB of the text, as its codes; or as it is, if those would be no shorter
//	offsets   where each block starts in blocks, and where the last ends (8 bytes each)
//
// Segments that were compressed together each hold the same codebook, so that any of them can be
// read or dropped alone. A search loads only one of the copies.
const (
	codebookSection = "codebook"
	blocksSection   = "blocks"
	offsetsSection  = "offsets"

	blockSize  = compress.MaxBlock
	offsetSize = 8
)

// Compression is what the catalog keeps of a compressed segment, so that opening it takes no read.
type Compression struct {
	TextSize int64
	Codebook uint64 // A random name, never 0, that all copies of one codebook share.
}

type compressedText struct {
	Compression
	offsets  *store.Section
	codebook *sharedCodebook
}

// OpenCompressed is [Open] for a compressed segment. If one of others has the
// same codebook, the two segments share it in memory.
func OpenCompressed(file *store.Segment, c Compression, others []*Segment) *Segment {
	s := Open(file)
	s.text = file.Section(blocksSection)
	s.compressed = &compressedText{c, file.Section(offsetsSection), new(sharedCodebook)}
	if i := slices.IndexFunc(others, func(other *Segment) bool { return other.Compression().Codebook == c.Codebook }); i >= 0 {
		s.compressed.codebook = others[i].compressed.codebook
	}
	return s
}

// Compression returns how the segment is compressed, or the zero value if it is not.
func (s *Segment) Compression() Compression {
	if s.compressed == nil {
		return Compression{}
	}
	return s.compressed.Compression
}

// IsCompressed reports whether the text is stored as codes.
func (s *Segment) IsCompressed() bool { return s.compressed != nil }

// asDamage turns a decoding error into a report of damage to the segment: the
// bytes passed their checksum, but are not valid codes.
func (s *Segment) asDamage(err error) error {
	if errors.Is(err, compress.ErrMalformed) {
		return s.File.Damaged(err)
	}
	return err
}

// A decodedText is the blocks that a TextReader decoded last.
type decodedText struct {
	segment *Segment // It is nil while text is not valid.
	from    int64
	text    []byte
	offsets store.Reader
}

func (d *decodedText) read(s *Segment, stored *store.Reader, from, to int64) ([]byte, error) {
	// An empty read fails only if the store is closed, and then no text may be given.
	if _, err := stored.Read(s.text, 0, 0); err != nil || from == to {
		return nil, err
	}
	if from < 0 || from > to || to > s.TextSize() {
		return nil, s.File.Damaged(fmt.Errorf("the text has no bytes %d to %d", from, to))
	}
	if d.segment != s || from < d.from || to > d.from+int64(len(d.text)) {
		if err := d.load(s, stored, from, to); err != nil {
			return nil, s.asDamage(err)
		}
	}
	return slices.Clip(d.text[from-d.from : to-d.from]), nil
}

// load decodes the text of the range [from, to), starting at the beginning of
// its first block.
func (d *decodedText) load(s *Segment, stored *store.Reader, from, to int64) error {
	codebook, err := s.codebook()
	if err != nil {
		return err
	}
	first, last := from/blockSize, (to-1)/blockSize
	offsets, err := d.offsets.ReadOn(s.compressed.offsets, first*offsetSize, (last+2)*offsetSize)
	if err != nil {
		return err
	}
	start := func(block int64) int64 { return int64(binary.LittleEndian.Uint64(offsets[(block-first)*offsetSize:])) }

	// A search mostly wants just a few bytes of the last block. A code stands
	// for at least one byte, so one code for each wanted byte is enough. At
	// least minCodes are read, since they are likely to hold the rest of the
	// line.
	const codeSize, minCodes = 2, 64
	end := min(start(last+1), start(last)+codeSize*max(to-last*blockSize, minCodes))
	blocks, err := stored.Read(s.text, start(first), end)
	if err != nil {
		return err
	}

	d.segment = nil
	d.from = first * blockSize
	d.text = slices.Grow(d.text[:0], int(last-first)*blockSize+compress.Room)
	for n := first; n <= last; n++ {
		storedSize, size := start(n+1)-start(n), min(blockSize, s.TextSize()-n*blockSize)
		if storedSize < 0 || storedSize > size {
			return compress.ErrMalformed
		}
		block := blocks[:min(storedSize, int64(len(blocks)))]
		blocks = blocks[len(block):]
		room := (*[compress.Room]byte)(d.text[len(d.text):cap(d.text)])
		var decoded int
		if storedSize == size {
			decoded = copy(room[:], block)
		} else {
			decoded, err = codebook.Decode(room, block)
		}
		if err != nil {
			return err
		}
		if int64(decoded) > size || int64(decoded) < min(size, to-n*blockSize) {
			return compress.ErrMalformed
		}
		d.text = d.text[:len(d.text)+decoded]
	}
	d.segment = s
	return nil
}
