// Package wordindex is the inverted index of one segment: which words its text has, how often, and where.
//
// The sieve knows only letters. This knows enough to count a word or to list all words without the text
// (keys.go), and to tell where in the text a few words come together (postings.go).
//
// A word index is made of parts, each for one range of the text. A segment mostly has one. A part ends early
// when it has as many different spellings as memory allows, or at a stretch that is too long to list. Text
// that is nearly all different words, such as a list of hashes, gets no part at all. Whoever uses the index
// must scan what no part covers. No stretch, in the sense of package words, reaches across the end of a part.
//
// The stored form is the parts and then the directory. Fixed-width numbers are little-endian.
//
//	directory  in the terms of package wire, a list of parts: from, size of the text, first document,
//	           last document, words, number of blocks, and the sizes of the four pieces below.
//	           Then the size of that list (4 bytes)
//
// A part is four pieces:
//
//	postings   the list of each key that is a token, in the order of the keys; see postings.go
//	keys       the entries in the order of their keys, in blocks of 64; see keys.go. Then a list; see compound.go
//	blocks     for each block, and once more for the end: its offset in keys, that of its first list in
//	           postings, and that of its first key in the text that follows (4 bytes each). Then those keys
//	variety    a byte for each cell: how many different tokens start there, or fewer
package wordindex

import (
	"bytes"
	"encoding/binary"
	"sync/atomic"

	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/text/position"
)

// CellSize is how many bytes of text share one posting. Cells are numbered from the start of the segment.
const CellSize = 256

// Lead is how many of the tokens just before a cell are posted to it as well, as far as they are in the same part.
// So two tokens that are at most that far apart always share the cell of the second.
const Lead = 3

const (
	keysPerBlock   = 64
	blockEntrySize = 12
	trailerSize    = 4
	varietyPage    = 2048
)

// The pieces of a part, in their order.
const (
	postingsPiece = iota
	keysPiece
	blocksPiece
	varietyPiece
	pieces
)

// A Reader returns ranges of the stored form.
type Reader interface {
	// Read returns the bytes from up to to, which are valid until the next call.
	Read(from, to int64) ([]byte, error)
}

// A Part is the word index of one range of text. It is safe for concurrent use.
type Part struct {
	position.Span
	// FirstDocument and LastDocument are the numbers of the documents in which the range starts and ends.
	FirstDocument, LastDocument int
	// Words is how many words, as a word list has them, the range holds.
	Words int64

	blocks int
	starts [pieces + 1]int64 // Where each piece starts in the stored form, and where the last ends.

	blockTable   atomic.Pointer[[]byte]   // The piece of that name, once it has been read.
	varietyPages []atomic.Pointer[[]byte] // The pages of that piece that have been read.
}

// KeysSize returns the size of the keys with their spellings, which is what a pass over them reads.
func (p *Part) KeysSize() int64 { return p.pieceSize(keysPiece) }

// Blocks returns the number of blocks of keys.
func (p *Part) Blocks() int { return p.blocks }

func (p *Part) pieceSize(piece int) int64 { return p.starts[piece+1] - p.starts[piece] }

// read returns a range of one piece.
func (p *Part) read(r Reader, piece int, from, to int64) ([]byte, error) {
	if from > to || to > p.pieceSize(piece) {
		return nil, wire.ErrMalformed
	}
	return r.Read(p.starts[piece]+from, p.starts[piece]+to)
}

// firstCell and cells give the cells that the part touches.
func (p *Part) firstCell() int { return int(p.From / CellSize) }
func (p *Part) cells() int     { return int((p.To+CellSize-1)/CellSize) - p.firstCell() }

// Variety fills in a byte for each of some consecutive cells of the segment, as far as they are the part's. It is a
// lower bound on how many different tokens start in the cell.
func (p *Part) Variety(r Reader, first int, variety []byte) error {
	from, to := max(first-p.firstCell(), 0), min(first+len(variety)-p.firstCell(), p.cells())
	for from < to {
		slot := &p.varietyPages[from/varietyPage]
		page := slot.Load()
		if page == nil {
			start := from - from%varietyPage
			stored, err := p.read(r, varietyPiece, int64(start), int64(min(start+varietyPage, p.cells())))
			if err != nil {
				return err
			}
			page = new(bytes.Clone(stored))
			slot.Store(page)
		}
		from += copy(variety[from+p.firstCell()-first:], (*page)[from%varietyPage:])
	}
	return nil
}

func encodeDirectory(parts []*Part) []byte {
	var e wire.Encoder
	wire.WriteList(&e, parts, func(p *Part) {
		for _, n := range [...]int64{p.From, p.Size(), int64(p.FirstDocument), int64(p.LastDocument), p.Words, int64(p.blocks)} {
			e.Int64(n)
		}
		for piece := range pieces {
			e.Int64(p.pieceSize(piece))
		}
	})
	return binary.LittleEndian.AppendUint32(e, uint32(len(e)))
}

// Open returns the parts of a stored form of some size, for a text of another. They are in order.
func Open(r Reader, size, textSize int64) ([]*Part, error) {
	if size < trailerSize {
		return nil, wire.ErrMalformed
	}
	trailer, err := r.Read(size-trailerSize, size)
	if err != nil {
		return nil, err
	}
	start := size - trailerSize - int64(binary.LittleEndian.Uint32(trailer))
	if start < 0 {
		return nil, wire.ErrMalformed
	}
	directory, err := r.Read(start, size-trailerSize)
	if err != nil {
		return nil, err
	}
	d := wire.NewDecoder(directory)
	var stored, covered int64
	parts := wire.ReadList(d, func() *Part {
		p := new(Part)
		p.From = d.Int64()
		p.To = p.From + d.Int64()
		p.FirstDocument, p.LastDocument = d.Int(), d.Int()
		p.Words = d.Int64()
		p.blocks = d.Int()
		p.starts[0] = stored
		for piece := range pieces {
			stored += d.Int64()
			p.starts[piece+1] = stored
		}
		d.Require(covered <= p.From && p.To <= textSize && stored <= start && int64(p.blocks+1)*blockEntrySize <= p.pieceSize(blocksPiece))
		covered = p.To
		if d.Err() == nil {
			p.varietyPages = make([]atomic.Pointer[[]byte], p.cells()/varietyPage+1)
		}
		return p
	})
	return parts, d.Err()
}

// Uncovered returns the ranges of a text that are in none of its parts.
func Uncovered(parts []*Part, textSize int64) (gaps []position.Span) {
	var from int64
	for _, p := range parts {
		if from < p.From {
			gaps = append(gaps, position.Span{From: from, To: p.From})
		}
		from = p.To
	}
	if from < textSize {
		gaps = append(gaps, position.Span{From: from, To: textSize})
	}
	return gaps
}
