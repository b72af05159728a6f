package simd

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// The functions of this file turn a text into a bitmap, in which bit i%64 of word i/64 stands for text[i].
// They write over the bitmap that they are given, and return one that has a word for each 64 bytes begun.

func resize(bitmap []uint64, text []byte) []uint64 {
	words := (len(text) + Lanes - 1) / Lanes
	if words > cap(bitmap) {
		return make([]uint64, words)
	}
	return bitmap[:words]
}

// A Stencil is a string in which some bits do not matter, such as those that tell a capital from a small letter.
// The assembly kernel depends on the names of its fields.
type Stencil struct {
	fingerprint Fingerprint
	open        [FingerprintSize]byte // These bits of the fingerprint do not matter.

	pattern, ignored []byte
}

// NewStencil returns the stencil of a pattern that is not empty. For each of its bytes, ignored has the bits
// that do not matter.
func NewStencil(pattern, ignored []byte) *Stencil {
	s := &Stencil{fingerprint: NewFingerprint(pattern), pattern: pattern, ignored: ignored}
	for n, at := range s.fingerprint.offset {
		s.open[n] = ignored[at]
		s.fingerprint.value[n] |= ignored[at]
	}
	return s
}

// Size returns the length of the stencil's pattern.
func (s *Stencil) Size() int { return len(s.pattern) }

// Fits reports whether text begins with the pattern, but for the ignored bits.
func (s *Stencil) Fits(text []byte) bool {
	if len(text) < len(s.pattern) {
		return false
	}
	for i, b := range s.pattern {
		if (text[i]^b)&^s.ignored[i] != 0 {
			return false
		}
	}
	return true
}

// Mark marks each position at which the stencil fits. It may mark others at which three of its bytes do.
func (s *Stencil) Mark(bitmap []uint64, text []byte) []uint64 {
	bitmap = resize(bitmap, text)
	starts := max(len(text)-len(s.pattern)+1, 0)
	whole := starts / Lanes
	s.mark(bitmap[:whole], text)
	clear(bitmap[whole:])
	if rest := starts % Lanes; rest > 0 && whole > 0 { // The last, partial word overlaps the one before it.
		s.mark(bitmap[whole:whole+1], text[starts-Lanes:])
		bitmap[whole] >>= Lanes - rest
	}
	for at := 0; at < starts && whole == 0; at++ {
		if s.Fits(text[at:]) {
			bitmap[0] |= 1 << at
		}
	}
	return bitmap
}

// markPortable fills whole words, and tests eight positions at a time.
func (s *Stencil) markPortable(bitmap []uint64, text []byte) {
	const ones = 0x0101010101010101
	f := &s.fingerprint
	for i := range bitmap {
		var mask uint64
		for lane := 0; lane < Lanes; lane += 8 {
			var differ uint64
			for n, offset := range f.offset {
				differ |= (binary.LittleEndian.Uint64(text[i*Lanes+lane+offset:]) | ones*uint64(s.open[n])) ^ ones*uint64(f.value[n])
			}
			mask |= zeroBytes(differ) << lane
		}
		bitmap[i] = mask
	}
}

// zeroBytes returns a bit for each of the eight bytes of a word that is 0.
func zeroBytes(word uint64) uint64 {
	const low7 = 0x7F7F7F7F7F7F7F7F
	return highBits(^((word&low7 + low7) | word))
}

// highBits returns the high bit of each of the eight bytes of a word.
func highBits(word uint64) uint64 { return word & 0x8080808080808080 * 0x0002040810204081 >> 56 }

// A Class is a set of ASCII characters, with either all the other bytes or none of them. The zero Class is empty.
// The assembly kernel depends on the names of its fields.
type Class struct {
	rows [16]byte // Bit h of rows[l] stands for the byte whose halves are h and l.
	high uint64   // All its bits are set if the class has the bytes that are not ASCII.
}

// Add adds a byte. If that is not ASCII, it adds all such bytes.
func (c *Class) Add(b byte) {
	if b >= utf8.RuneSelf {
		c.high = ^uint64(0)
	} else {
		c.rows[b&0xF] |= 1 << (b >> 4)
	}
}

// Has reports whether a byte is in the class.
func (c *Class) Has(b byte) bool { return c.bit(b) != 0 }

func (c *Class) bit(b byte) uint64 { return uint64(c.rows[b&0xF]>>(b>>4)&1) | c.high&uint64(b>>7) }

// Mark marks each byte that is in the class.
func (c *Class) Mark(bitmap []uint64, text []byte) []uint64 {
	bitmap = resize(bitmap, text)
	whole := len(text) / Lanes
	c.mark(bitmap[:whole], text)
	c.markPortable(bitmap[whole:], text[whole*Lanes:])
	return bitmap
}

func (c *Class) markPortable(bitmap []uint64, text []byte) {
	for i := range bitmap {
		var mask uint64
		for lane, b := range text[i*Lanes : min((i+1)*Lanes, len(text))] {
			mask |= c.bit(b) << lane
		}
		bitmap[i] = mask
	}
}

// Reverse writes the bytes of src to the start of dst, the last first.
func Reverse(dst, src []byte) { reverse(dst[:len(src)], src) }

func reversePortable(dst, src []byte) {
	for ; len(src) >= 8; dst, src = dst[8:], src[:len(src)-8] {
		binary.LittleEndian.PutUint64(dst, bits.ReverseBytes64(binary.LittleEndian.Uint64(src[len(src)-8:])))
	}
	for i := range src {
		dst[i] = src[len(src)-1-i]
	}
}
