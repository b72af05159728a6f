package sieve

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/concord-search/concord/internal/text/fold"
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
	planes [8]plane
	// block has a 1 in each row of the current block. Storing a whole byte is
	// quicker than setting a bit, which would have to wait for the last store
	// to the same row.
	block plane
}

// A plane is an eighth of a tile: a byte for each row, a bit for each of eight blocks. Unlike
// a tile, it fits the first-level cache.
type plane [rows]byte

// Sign fills t from the first TileSize bytes of text. The slice must hold
// LookAhead more bytes, unless the whole text ends sooner.
func (s *Signer) Sign(t *Tile, text []byte) {
	for i := range s.planes {
		clear(s.planes[i][:])
		for bit := 0; bit < 8 && len(text) > 0; bit++ {
			s.signBlock(text)
			s.planes[i].take(&s.block, bit)
			text = text[min(len(text), BlockSize):]
		}
	}
	t.interleave(&s.planes)
}

// signBlock sets the rows of the block at the start of text.
func (s *Signer) signBlock(text []byte) {
	size := min(len(text), BlockSize)
	text = text[:min(len(text), BlockSize+LookAhead)]
	if bytes.IndexByte(text[:size], '\n') < 0 {
		s.block[noLineFeedRow] = 1
	}
	own, reached := s.fold(fold.Letters, text, size)
	if own < sparseSize {
		s.block[sparseRow] = 1
	}
	if !reached { // A match that starts here may go on with any letters at all.
		for row := range signatureBits {
			s.block[row] = 1
		}
		return
	}
	s.block.setLetters(s.folded)

	s.fold(fold.Loose, text, size) // This reaches at least as far as the letters did.
	s.block.setLoose(s.folded)
}

// fold folds the block text[:size] into s.folded, followed by reach folded
// bytes of the text after it. It returns how many bytes the block itself folds
// to, and whether the look-ahead was enough for the rest.
func (s *Signer) fold(mode fold.Mode, text []byte, size int) (own int, reached bool) {
	const room = 2 * 64 // setLoose reads up to this far past the folded text.
	at := fold.Boundary(text, size)
	s.folded = mode.Append(s.folded[:0], text[:at])
	own = len(s.folded)
	for want := own + reach; len(s.folded) < want; {
		next := fold.Boundary(text, at+2*reach)
		if next == BlockSize+LookAhead {
			return own, false
		} else if next == at {
			break // The text has ended.
		}
		s.folded = mode.Append(s.folded, text[at:next])
		at = next
		s.folded = s.folded[:min(len(s.folded), want)]
	}
	s.folded = slices.Grow(s.folded, room)
	return own, true
}

// setLetters sets the row of every 4-gram. Loads between scattered stores are slow, so this and
// setLoose take several grams at a time.
func (p *plane) setLetters(letters []byte) {
	for ; len(letters) >= 8; letters = letters[5:] {
		w := binary.LittleEndian.Uint64(letters)
		p[longRow(uint32(w))], p[longRow(uint32(w>>8))], p[longRow(uint32(w>>16))], p[longRow(uint32(w>>24))], p[longRow(uint32(w>>32))] = 1, 1, 1, 1, 1
	}
	for ; len(letters) >= gramSize; letters = letters[1:] {
		p[longRow(binary.LittleEndian.Uint32(letters))] = 1
	}
}

// setLoose sets the row of every 3-gram, and of every 4-gram that holds a symbol. It reads some
// way past the end of loose, which must have the capacity.
func (p *plane) setLoose(loose []byte) {
	rest := loose[:len(loose)+1]
	for ; len(rest) > 8; rest = rest[6:] {
		w := binary.LittleEndian.Uint64(rest)
		p[shortRow(uint32(w))], p[shortRow(uint32(w>>8))], p[shortRow(uint32(w>>16))] = 1, 1, 1
		p[shortRow(uint32(w>>24))], p[shortRow(uint32(w>>32))], p[shortRow(uint32(w>>40))] = 1, 1, 1
	}
	for ; len(rest) >= gramSize; rest = rest[1:] {
		p[shortRow(binary.LittleEndian.Uint32(rest))] = 1
	}
	const step = 64 - (gramSize - 1) // This many 4-grams lie wholly in 64 bytes.
	for base, grams := 0, len(loose)-(gramSize-1); base < grams; base += step {
		chunk := (*[64 + gramSize]byte)(loose[base:cap(loose)])
		symbols := fold.Symbols((*[64]byte)(chunk[:]))
		symbols |= symbols >> 1
		starts := (symbols | symbols>>2) & (1<<min(step, grams-base) - 1)
		// The grams are taken four at a time. Once they run out, the last one
		// is set again.
		last := uint64(1) << 63 >> bits.LeadingZeros64(starts)
		next := func() uint32 {
			at := bits.TrailingZeros64(starts|last) & 63
			starts &= starts - 1
			return longRow(binary.LittleEndian.Uint32(chunk[at:]))
		}
		for starts != 0 {
			a, b, c, d := next(), next(), next(), next()
			p[a], p[b], p[c], p[d] = 1, 1, 1, 1
		}
	}
}
