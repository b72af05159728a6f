package compress

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// An entry is a string of the codebook as it is stored, in two little-endian halves.
type entry struct{ low, high uint64 }

// masks[n] keeps the first n bytes of an entry.
var masks = [entrySize]entry{
	{0, 0}, {1<<8 - 1, 0}, {1<<16 - 1, 0}, {1<<24 - 1, 0}, {1<<32 - 1, 0}, {1<<40 - 1, 0}, {1<<48 - 1, 0}, {1<<56 - 1, 0},
	{1<<64 - 1, 0}, {1<<64 - 1, 1<<8 - 1}, {1<<64 - 1, 1<<16 - 1}, {1<<64 - 1, 1<<24 - 1},
	{1<<64 - 1, 1<<32 - 1}, {1<<64 - 1, 1<<40 - 1}, {1<<64 - 1, 1<<48 - 1}, {1<<64 - 1, 1<<56 - 1},
}

func load(text []byte) entry {
	return entry{binary.LittleEndian.Uint64(text), binary.LittleEndian.Uint64(text[8:])}
}

func (e entry) length() int { return int(e.high >> 56) }

// prefix returns the entry of the first n bytes.
func (e entry) prefix(n int) entry {
	mask := masks[n&maxLength]
	return entry{e.low & mask.low, e.high&mask.high | uint64(n)<<56}
}

func (e entry) hash() uint64 {
	return (e.low ^ bits.RotateLeft64(e.high*0xC2B2AE3D27D4EB4F, 31)) * 0x9E3779B97F4A7C15
}

func (e entry) append(stored []byte) []byte {
	return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(stored, e.low), e.high)
}

// tableBits sizes the tables of an Encoder at four slots for each code.
const tableBits = 18

// An Encoder spells text with the longest string of its codebook at each step. It is safe for
// concurrent use.
//
// Trying all 15 lengths would be slow, and following a trie would wait for memory at every byte.
// So a few prefixes of the text are looked up side by side, to learn which lengths are possible,
// and mostly the longest of those is right.
type Encoder struct {
	entries []entry
	// lengths maps the hash of a prefix to a mask of the lengths of the strings
	// that start with it. A string is listed only under its longest prefix
	// whose length is in prefixLengths.
	lengths [1 << tableBits]uint16
	// codes finds a string by its hash, with open addressing. A slot is 16 more bits of the
	// hash and then the code, or 0 if it is free.
	codes [1 << tableBits]uint32
}

var prefixLengths = [...]int{2, 4, 6, 8, 11}

// reset makes entries the encoder's codebook.
func (e *Encoder) reset(entries []entry) {
	e.entries = entries
	clear(e.lengths[:])
	clear(e.codes[:])
	for code := 256; code < len(entries); code++ {
		s := entries[code]
		n, _ := slices.BinarySearch(prefixLengths[:], s.length()+1)
		e.lengths[s.prefix(prefixLengths[n-1]).hash()>>(64-tableBits)] |= 1 << s.length()
		slot := s.hash() >> (64 - tableBits)
		for e.codes[slot] != 0 {
			slot = (slot + 1) % uint64(len(e.codes))
		}
		e.codes[slot] = tagOf(s.hash()) | uint32(code)
	}
}

func tagOf(hash uint64) uint32 { return uint32(hash>>8) &^ (maxCodes - 1) }

// Codebook returns the stored form of the codebook.
func (e *Encoder) Codebook() []byte {
	stored := make([]byte, 0, len(e.entries)*entrySize)
	for _, s := range e.entries {
		stored = s.append(stored)
	}
	return stored
}

// Append appends the codes of a block of at most MaxBlock bytes. Text that does not resemble
// the sample takes up to twice its size.
func (e *Encoder) Append(dst, block []byte) []byte {
	var padded [MaxBlock + entrySize]byte
	size := copy(padded[:MaxBlock], block)
	for at := 0; at < size; {
		code, length := e.longest(load(padded[at&(MaxBlock-1):]), size-at)
		dst = binary.LittleEndian.AppendUint16(dst, code)
		at += length
	}
	return dst
}

// longest returns the longest string, of at most limit bytes, with which text starts.
func (e *Encoder) longest(text entry, limit int) (code uint16, length int) {
	// These are prefixLengths, each with the lengths that are listed under it.
	possible := e.lengths[text.prefix(2).hash()>>(64-tableBits)]&(1<<4-1<<2) |
		e.lengths[text.prefix(4).hash()>>(64-tableBits)]&(1<<6-1<<4) |
		e.lengths[text.prefix(6).hash()>>(64-tableBits)]&(1<<8-1<<6) |
		e.lengths[text.prefix(8).hash()>>(64-tableBits)]&(1<<11-1<<8) |
		e.lengths[text.prefix(11).hash()>>(64-tableBits)]&(1<<16-1<<11)
	if limit < maxLength {
		possible &= 2<<limit - 1
	}
	for ; possible != 0; possible &^= 1 << length {
		length = bits.Len16(possible) - 1
		s := text.prefix(length)
		hash := s.hash()
		for slot := hash >> (64 - tableBits); e.codes[slot] != 0; slot = (slot + 1) % uint64(len(e.codes)) {
			if code := uint16(e.codes[slot]); e.codes[slot]-uint32(code) == tagOf(hash) && e.entries[code] == s {
				return code, length
			}
		}
	}
	return uint16(text.low & 0xFF), 1
}
