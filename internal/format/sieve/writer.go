package sieve

import (
	"encoding/binary"
	"io"
	"math"
	"math/bits"
)

// A Writer gathers tiles into stripes and writes them transposed.
type Writer struct {
	out    io.Writer
	tiles  []*Tile // The tiles of the current stripe. Any past the slice's length are kept for reuse.
	blocks int     // The number of blocks in the current stripe.

	flushed int64       // The number of blocks already written.
	set     [rows]int64 // For each row, how many of the written blocks are set in it.
}

// NewWriter returns a Writer to out.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out} }

// Add returns a tile for the next size bytes of text, which is TileSize
// except at the end. It must be signed before the next Flush or Close.
func (w *Writer) Add(size int) *Tile {
	w.blocks += (size + BlockSize - 1) / BlockSize
	if n := len(w.tiles); n < cap(w.tiles) && w.tiles[:n+1][n] != nil {
		w.tiles = w.tiles[:n+1]
	} else {
		w.tiles = append(w.tiles, new(Tile))
	}
	return w.tiles[len(w.tiles)-1]
}

// Full reports whether a stripe is complete, so that Flush must come before Add.
func (w *Writer) Full() bool { return w.blocks == stripeBlocks }

// Flush writes a full stripe.
func (w *Writer) Flush() error {
	const together = 128 // This many rows are taken from a tile while it is in the cache.
	const stagger = 64   // Rows are padded by this many bytes, since rows exactly 4 KiB apart would evict each other from the cache.
	width, padded := (w.blocks+7)/8, 8*len(w.tiles)+stagger
	buffer := make([]byte, together*padded)
	for first := 0; first < rows && width > 0; first += together {
		n := min(together, rows-first)
		for i, tile := range w.tiles {
			for row, word := range tile[first : first+n] {
				binary.LittleEndian.PutUint64(buffer[row*padded+8*i:], word)
				w.set[first+row] += int64(bits.OnesCount64(word))
			}
		}
		for row := range n {
			if _, err := w.out.Write(buffer[row*padded:][:width]); err != nil {
				return err
			}
		}
	}
	w.flushed += int64(w.blocks)
	w.tiles = w.tiles[:0]
	w.blocks = 0
	return nil
}

// Close writes the last stripe, and then the share of blocks that are set in each row.
func (w *Writer) Close() error {
	if err := w.Flush(); err != nil {
		return err
	}
	shares := make([]byte, rows)
	for row, set := range w.set {
		shares[row] = byte(set * math.MaxUint8 / max(w.flushed, 1))
	}
	_, err := w.out.Write(shares)
	return err
}
