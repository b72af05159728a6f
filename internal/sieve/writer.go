package sieve

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/fold"
)

const (
	// TileSize is how much text is signed at a time.
	TileSize = 64 * BlockSize

	// LookAhead is how much of the text after a tile its signatures need.
	LookAhead = 1024
)

// A Tile is the signatures of 64 blocks: a word for each row, a bit for each block.
type Tile [rows]uint64

// A Signer fills tiles. It is for one goroutine, and its zero value is ready.
type Signer struct {
	folded []byte
	plane  plane
}

// A plane is an eighth of a tile, small enough for the first-level cache.
type plane [rows]byte

// Sign fills t from the first TileSize bytes of text, which goes on for LookAhead
// more unless it ends sooner.
func (s *Signer) Sign(t *Tile, text []byte) {
	for shift := 0; shift < 64 && len(text) > 0; shift += 8 {
		clear(s.plane[:])
		for bit := byte(1); bit != 0 && len(text) > 0; bit <<= 1 {
			s.signBlock(text, bit)
			text = text[min(len(text), BlockSize):]
		}
		for row := range t {
			t[row] |= uint64(s.plane[row]) << (shift & 63)
		}
	}
}

func (s *Signer) signBlock(text []byte, bit byte) {
	size := min(len(text), BlockSize)
	if bytes.IndexByte(text[:size], '\n') < 0 {
		s.plane[unbrokenRow] |= bit
	}
	own, reached := s.fold(text[:min(len(text), BlockSize+LookAhead)], size)
	if own < sparseSize {
		s.plane[sparseRow] |= bit
	}
	if !reached {
		for row := range signatureBits {
			s.plane[row] |= bit
		}
		return
	}
	s.folded = append(s.folded, 0) // completes the last 3-gram
	s.plane.mark(s.folded, bit)
}

func (p *plane) mark(folded []byte, bit byte) {
	for at := 0; at <= len(folded)-gramSize; at++ {
		gram := binary.LittleEndian.Uint32(folded[at : at+gramSize])
		p[longRow(gram)] |= bit
		p[shortRow(gram)] |= bit
	}
}

// fold folds a block, to own bytes, and reach bytes beyond. A run of white space may
// hide those, and then the block must admit everything.
func (s *Signer) fold(text []byte, size int) (own int, reached bool) {
	boundary := func(at int) int {
		for limit := at + utf8.UTFMax - 1; at < min(limit, len(text)) && !utf8.RuneStart(text[at]); {
			at++
		}
		return min(at, len(text))
	}
	at := boundary(size)
	s.folded = fold.Loose.Append(s.folded[:0], text[:at])
	own = len(s.folded)
	for want := own + reach; len(s.folded) < want; {
		next := boundary(at + 2*reach)
		if next == BlockSize+LookAhead {
			return own, false
		} else if next == at {
			break
		}
		s.folded, at = fold.Loose.Append(s.folded, text[at:next]), next
		s.folded = s.folded[:min(len(s.folded), want)]
	}
	return own, true
}

// A Writer gathers tiles into stripes and writes them transposed.
type Writer struct {
	out    io.Writer
	tiles  []*Tile // those past its length are kept for reuse
	blocks int     // in those tiles

	flushed int64       // blocks
	marked  [rows]int64 // of those, in each row
}

// NewWriter returns a Writer to out.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out} }

// Add returns an empty tile for the next size bytes of text, which is TileSize
// except at the end. It must be signed before the next Flush or Close.
func (w *Writer) Add(size int) *Tile {
	w.blocks += (size + BlockSize - 1) / BlockSize
	if n := len(w.tiles); n < cap(w.tiles) && w.tiles[:n+1][n] != nil {
		w.tiles = w.tiles[:n+1]
		clear(w.tiles[n][:])
	} else {
		w.tiles = append(w.tiles, new(Tile))
	}
	return w.tiles[len(w.tiles)-1]
}

// Full reports whether a stripe is complete, so that Flush must come before Add.
func (w *Writer) Full() bool { return w.blocks == stripeBlocks }

// Flush writes a full stripe.
func (w *Writer) Flush() error {
	const together = 128 // rows taken from a tile while it is in the cache
	const stagger = 64   // rows that lay 4 KiB apart would all compete for one set of the cache
	width, padded := (w.blocks+7)/8, 8*len(w.tiles)+stagger
	buffer := make([]byte, together*padded)
	for first := 0; first < rows && width > 0; first += together {
		n := min(together, rows-first)
		for i, tile := range w.tiles {
			for row, word := range tile[first : first+n] {
				binary.LittleEndian.PutUint64(buffer[row*padded+8*i:], word)
				w.marked[first+row] += int64(bits.OnesCount64(word))
			}
		}
		for row := range n {
			if _, err := w.out.Write(buffer[row*padded:][:width]); err != nil {
				return err
			}
		}
	}
	w.tiles, w.blocks, w.flushed = w.tiles[:0], 0, w.flushed+int64(w.blocks)
	return nil
}

// Close writes the last stripe, and what follows it.
func (w *Writer) Close() error {
	if err := w.Flush(); err != nil {
		return err
	}
	shares := make([]byte, rows)
	for row, marked := range w.marked {
		shares[row] = byte(marked * math.MaxUint8 / max(w.flushed, 1))
	}
	_, err := w.out.Write(shares)
	return err
}
