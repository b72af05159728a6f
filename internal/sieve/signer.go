package sieve

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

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

// A plane is an eighth of a tile: a byte for each row, a bit for each of eight blocks. Unlike
// a tile, it fits the first-level cache.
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

// signBlock sets one bit of the plane for the block at the start of text.
func (s *Signer) signBlock(text []byte, bit byte) {
	text, size := text[:min(len(text), BlockSize+LookAhead)], min(len(text), BlockSize)
	if bytes.IndexByte(text[:size], '\n') < 0 {
		s.plane[unbrokenRow] |= bit
	}
	own, reached := s.fold(fold.Letters, text, size)
	if own < sparseSize {
		s.plane[sparseRow] |= bit
	}
	if !reached { // a match that starts here may go on with any letters at all
		for row := range signatureBits {
			s.plane[row] |= bit
		}
		return
	}
	s.plane.setLetters(s.folded, bit)

	s.fold(fold.Loose, text, size) // which reaches at least as far as the letters did
	s.plane.setLoose(s.folded, bit)
}

// fold folds a block of some size, and reach more folded bytes of what follows. It returns how
// many bytes the block itself folds to, and whether the look-ahead was enough for the rest.
func (s *Signer) fold(mode fold.Mode, text []byte, size int) (own int, reached bool) {
	const room = 2 * 64 // after the folded text, for setLoose
	at := fold.Boundary(text, size)
	s.folded = mode.Append(s.folded[:0], text[:at])
	own = len(s.folded)
	for want := own + reach; len(s.folded) < want; {
		next := fold.Boundary(text, at+2*reach)
		if next == BlockSize+LookAhead {
			return own, false
		} else if next == at {
			break // the text has ended
		}
		s.folded, at = mode.Append(s.folded, text[at:next]), next
		s.folded = s.folded[:min(len(s.folded), want)]
	}
	s.folded = slices.Grow(s.folded, room)
	return own, true
}

// setLetters sets the row of every 4-gram.
func (p *plane) setLetters(letters []byte, bit byte) {
	for at := 0; at <= len(letters)-gramSize; at++ {
		p[longRow(binary.LittleEndian.Uint32(letters[at:at+gramSize]))] |= bit
	}
}

// setLoose sets the row of every 3-gram, and of every 4-gram that holds a sign. It reads some
// way past the end of loose, which must have the capacity.
func (p *plane) setLoose(loose []byte, bit byte) {
	padded := loose[:len(loose)+1]
	for at := 0; at <= len(padded)-gramSize; at++ {
		p[shortRow(binary.LittleEndian.Uint32(padded[at:at+gramSize]))] |= bit
	}
	const step = 64 - (gramSize - 1) // the 4-grams that lie wholly in 64 bytes
	for base, grams := 0, len(loose)-(gramSize-1); base < grams; base += step {
		window := (*[64 + gramSize]byte)(loose[base:cap(loose)])
		signs := fold.Signs((*[64]byte)(window[:]))
		signs |= signs >> 1
		for starts := (signs | signs>>2) & (1<<min(step, grams-base) - 1); starts != 0; starts &= starts - 1 {
			p[longRow(binary.LittleEndian.Uint32(window[bits.TrailingZeros64(starts)&63:]))] |= bit
		}
	}
}
