package extract

import (
	"bytes"
	"encoding/binary"
	"io"
)

// A tiff is a TIFF file, or the EXIF data of a photograph, which has the same structure: a header that
// points to a chain of directories. In a file, each directory is a page.
type tiff struct {
	data  []byte
	order binary.ByteOrder
}

const (
	tiffFirstLink = 4 // The header has the offset of the first directory here.
	tiffLinkSize  = 4
	tiffEntrySize = 12
)

func parseTIFF(data []byte) (_ tiff, ok bool) {
	switch {
	case len(data) < tiffFirstLink+tiffLinkSize:
	case bytes.HasPrefix(data, []byte("II*\x00")):
		return tiff{data, binary.LittleEndian}, true
	case bytes.HasPrefix(data, []byte("MM\x00*")):
		return tiff{data, binary.BigEndian}, true
	}
	return tiff{}, false
}

// A tiffDirectory holds the offsets of a directory's start, and of its link to the next directory.
type tiffDirectory struct{ start, link int64 }

// directories follows the chain, and reports whether it reached the proper end.
func (t tiff) directories() (chain []tiffDirectory, isWhole bool) {
	seen := map[int64]bool{}
	size := int64(len(t.data))
	for link := int64(tiffFirstLink); ; {
		start := int64(t.order.Uint32(t.data[link:]))
		if start == 0 || seen[start] || start+2 > size {
			return chain, start == 0
		}
		link = start + 2 + tiffEntrySize*int64(t.order.Uint16(t.data[start:]))
		if link+tiffLinkSize > size {
			return chain, false
		}
		seen[start] = true
		chain = append(chain, tiffDirectory{start, link})
	}
}

// only returns the file with its chain cut down to one directory.
func (t tiff) only(d tiffDirectory) io.Reader {
	header := bytes.Clone(t.data[:tiffFirstLink+tiffLinkSize])
	t.order.PutUint32(header[tiffFirstLink:], uint32(d.start))
	link := max(d.link, int64(len(header)))
	return io.MultiReader(bytes.NewReader(header), bytes.NewReader(t.data[len(header):link]),
		bytes.NewReader(make([]byte, tiffLinkSize)), bytes.NewReader(t.data[min(link+tiffLinkSize, int64(len(t.data))):]))
}

// orientation returns the value of the first directory's Orientation tag, or 0 if it has none.
func (t tiff) orientation() int {
	const orientationTag, valueOffset = 0x0112, 8
	chain, _ := t.directories() // Only the first matters.
	if len(chain) == 0 {
		return 0
	}
	for at := chain[0].start + 2; at < chain[0].link; at += tiffEntrySize {
		if t.order.Uint16(t.data[at:]) == orientationTag {
			return int(t.order.Uint16(t.data[at+valueOffset:]))
		}
	}
	return 0
}
