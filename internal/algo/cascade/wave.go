package cascade

import "math/bits"

// beginPortable lists the positions below count at which some pattern may start.
func (w *wave) beginPortable(text []byte, count int, table flagTable, mask uint64) (alive int) {
	for base := 0; base < count; base += 64 {
		passed := table.passing((*[64 + 8]byte)(text[base:]), mask)
		alive = w.list(alive, base, passed&(1<<min(count-base, 64)-1))
	}
	return alive
}

// passing returns a mask of those of 64 positions whose first bytes have any
// flag.
func (t flagTable) passing(text *[64 + 8]byte, mask uint64) (passed uint64) {
	flags, shift := t.flags, t.shift&63
	for at := 56; at >= 0; at -= 8 {
		eight := (*[16]byte)(text[at:])
		found := uint64(flags[mix(0, eight[0:], mask)>>shift]) | uint64(flags[mix(0, eight[1:], mask)>>shift])<<8 |
			uint64(flags[mix(0, eight[2:], mask)>>shift])<<16 | uint64(flags[mix(0, eight[3:], mask)>>shift])<<24 |
			uint64(flags[mix(0, eight[4:], mask)>>shift])<<32 | uint64(flags[mix(0, eight[5:], mask)>>shift])<<40 |
			uint64(flags[mix(0, eight[6:], mask)>>shift])<<48 | uint64(flags[mix(0, eight[7:], mask)>>shift])<<56
		const lowBits, gatherLowBits = 0x0101010101010101, 0x0102040810204080
		passed = passed<<8 | (found|found>>1)&lowBits*gatherLowBits>>56
	}
	return passed
}

// list appends to w.alive the position base+i for each bit i of set, and
// returns the new length. It writes eight positions at a time, needed or not,
// since a loop of unknown length would cost a misprediction.
func (w *wave) list(alive, base int, set uint64) int {
	total := alive + bits.OnesCount64(set)
	for ; alive < total; alive += 8 {
		eight := (*[8]uint16)(w.alive[alive:])
		for i := range eight {
			eight[i] = uint16(base + bits.TrailingZeros64(set))
			set &= set - 1
		}
	}
	return total
}

// beginOutside lists those of the count positions from base on that do not
// follow an inner byte.
func (w *wave) beginOutside(inner []uint64, base, count int) (alive int) {
	for at := 0; at < count; at += 64 {
		word := (base + at) / 64
		follows := inner[word] << 1
		if word > 0 {
			follows |= inner[word-1] >> 63
		}
		alive = w.list(alive, at, ^follows&(1<<min(count-at, 64)-1))
	}
	return alive
}

// endOutside keeps the endings that are not followed by an inner byte. The byte
// after the candidate at position p has bit offset+p in inner.
func (w *wave) endOutside(inner []uint64, offset, count int) (kept int) {
	for i, at := range w.ending[:count] {
		next := uint(offset + int(at))
		w.ending[kept&(Stride-1)], w.endsHash[kept&(Stride-1)] = at, w.endsHash[i]
		kept += int(^inner[min(next/64, uint(len(inner)-1))] >> (next % 64) & 1)
	}
	return kept
}

// advancePortable takes the live positions one level on. It keeps those that may go
// further, and lists those at which a pattern may end.
func (w *wave) advancePortable(text []byte, count int, table flagTable, mask uint64) (alive, ending int) {
	padded := (*[Stride + 8]byte)(text)
	flags, shift := table.flags, table.shift&63
	for i := range min(count, Stride) {
		at := w.alive[i] & (Stride - 1)
		hash := mix(w.hash[i], padded[at:at+8], mask)
		flag := int(flags[hash>>shift])
		w.alive[alive&(Stride-1)], w.hash[alive&(Stride-1)] = at, hash
		w.ending[ending&(Stride-1)], w.endsHash[ending&(Stride-1)] = at, hash
		alive += flag & goesOn
		ending += flag / endsHere
	}
	return alive, ending
}

// A wave holds the positions of one stride on their way through the levels. The assembly kernels
// depend on the names of its fields.
type wave struct {
	text []byte // A copy of the text near its end, padded so that any load is in range.

	alive [Stride + 8]uint16 // The positions at which a pattern may still start, with room for list to overrun.
	hash  [Stride]uint64     // The hash of what each live position has matched so far.

	ending   [Stride]uint16 // The starts of the candidates that may end at this level.
	endsHash [Stride]uint64 // The hash of each of those candidates.
}
