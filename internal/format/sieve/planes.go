package sieve

import "encoding/binary"

// take moves the rows of one block into a bit of the plane.
func (p *plane) take(block *plane, bit int) {
	at := takeMost(p[:], block[:], bit)
	for ; at+8 <= len(p); at += 8 {
		own, other := p[at:at+8:at+8], block[at:at+8:at+8]
		binary.LittleEndian.PutUint64(own, binary.LittleEndian.Uint64(own)|binary.LittleEndian.Uint64(other)<<(bit&7))
		binary.LittleEndian.PutUint64(other, 0)
	}
	for ; at < len(p); at++ {
		p[at] |= block[at] << (bit & 7)
		block[at] = 0
	}
}

// interleave makes each row of a tile from that row of eight planes, the first in the low byte.
func (t *Tile) interleave(planes *[8]plane) {
	for row := interleaveMost(t[:], &planes[0][0]); row < len(t); row++ {
		var word uint64
		for i := range planes {
			word |= uint64(planes[i][row]) << (8 * i)
		}
		t[row] = word
	}
}
