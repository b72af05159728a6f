package wordindex

import (
	"encoding/binary"
	"math/bits"

	"github.com/concord-search/concord/internal/format/wire"
)

// A list of postings is the cells in which a token may start, or which it leads into (see [Lead]). They count from the
// first cell of the part.
//
// The list of a common token is a bitmap, low bit first. Any other is the gaps between its cells in Rice's code
// (R. F. Rice, 1979), which is close to the entropy of cells that lie at random. With the parameter k, a gap
// is gap>>k zero bits, a one bit, and then the gap's k low bits. Bits fill bytes from the low end.

const (
	codingBits = 5
	asBitmap   = 1<<codingBits - 1 // Any other coding is the parameter of Rice's code.

	// A list is a bitmap if it has at least 1/denseShare of the cells. That takes more room, but no time to decode.
	denseShare = 5
)

// A list is where the postings of one key lie in their piece.
type list struct {
	offset, size int64
	coding       uint8
}

// appendList appends the postings of some cells, which are in order, out of a total.
func appendList(out []byte, cells []uint32, total int) (_ []byte, coding uint8) {
	if len(cells)*denseShare >= total {
		start := len(out)
		out = append(out, make([]byte, (total+7)/8)...)
		for _, cell := range cells {
			out[start+int(cell/8)] |= 1 << (cell % 8)
		}
		return out, asBitmap
	}
	k := uint(bits.Len(uint(int(cells[len(cells)-1])/len(cells))|1) - 1)
	at := uint(8 * len(out)) // The next bit to write.
	out = append(out, make([]byte, (int(cells[len(cells)-1])>>k+len(cells)*int(k+1))/8+16)...)
	var next uint32
	var pending uint64 // The bits that have been written to the byte that at is in.
	for _, cell := range cells {
		gap := cell - next
		next = cell + 1
		one := at + uint(gap>>(k&31))
		if one/8 != at/8 {
			pending = 0
		}
		pending |= (uint64(gap)&(1<<(k&63)-1)<<1 | 1) << (one % 8)
		binary.LittleEndian.PutUint64(out[one/8:], pending)
		at = one + 1 + k
		pending >>= (at&^7 - one&^7) & 63
	}
	return out[:(at+7)/8], uint8(k)
}

// Mark sets the bits of the cells in which an entry's key may start as a token, in a bitmap of all the cells of the segment.
func (p *Part) Mark(r Reader, e *Entry, cells []uint64) error {
	stored, err := p.read(r, postingsPiece, e.list.offset, e.list.offset+e.list.size)
	if err != nil {
		return err
	}
	if e.list.coding == asBitmap {
		return markBitmap(cells, stored, p.firstCell(), p.cells())
	}
	return markGaps(cells, stored, uint(e.list.coding), uint(p.firstCell()), uint(p.firstCell()+p.cells()))
}

func markBitmap(cells []uint64, stored []byte, first, total int) error {
	if len(stored) != (total+7)/8 || total%8 != 0 && stored[total/8]>>(total%8) != 0 {
		return wire.ErrMalformed
	}
	shift := uint(first % 64)
	for i := first / 64; len(stored) > 0; i++ {
		word := loadBits(stored, 0)
		cells[i] |= word << shift
		if shift > 0 && i+1 < len(cells) {
			cells[i+1] |= word >> (64 - shift)
		}
		stored = stored[min(8, len(stored)):]
	}
	return nil
}

// markGaps decodes Rice's code. The list ends with its last one bit and the k bits after that.
func markGaps(cells []uint64, stored []byte, k, first, end uint) error {
	const mostZeros = 24 // Those and a whole code fit in the 57 bits that one load is sure to give.
	cell := first
	for at, size := uint(0), uint(8*len(stored)); at < size; {
		word := loadBits(stored, at)
		zeros := uint(bits.TrailingZeros64(word))
		if zeros > mostZeros {
			at += mostZeros
			cell += mostZeros << (k & 63)
			continue
		}
		cell += zeros<<(k&63) | uint(word>>((zeros+1)&63))&(1<<(k&63)-1)
		if cell >= end {
			return wire.ErrMalformed
		}
		cells[cell/64] |= 1 << (cell % 64)
		cell++
		at += zeros + 1 + k
	}
	return nil
}

// loadBits returns the bits from one on, with zeros past the end.
func loadBits(stored []byte, at uint) uint64 {
	rest := stored[at/8:]
	if len(rest) >= 8 {
		return binary.LittleEndian.Uint64(rest) >> (at % 8)
	}
	var padded [8]byte
	copy(padded[:], rest)
	return binary.LittleEndian.Uint64(padded[:]) >> (at % 8)
}
