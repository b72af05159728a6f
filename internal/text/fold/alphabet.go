package fold

import (
	"encoding/binary"
	"sync/atomic"
	"unicode/utf8"
)

// firstAlphabet and lastAlphabet bound the lead bytes of Greek, Cyrillic,
// Armenian, Hebrew and Arabic in UTF-8. Nearly all their letters fold to a
// letter of the same table of 128 characters, so a text in one of these scripts
// can be folded a vector at a time, as ASCII is.
const firstAlphabet, lastAlphabet = 0xCE, 0xDB

// An alphabet is a table of two-byte characters, and what the simple ones fold
// to. A character is simple if it is regular and folds within the table. The
// assembly kernels depend on the names of its fields.
type alphabet struct {
	// For a simple character, folded holds isSimple ORed with the place in the
	// table of what it folds to. For any other character it holds 0.
	folded [tableSize]byte
	lead   [4]byte // The lower of the table's two lead bytes, repeated four times.
}

const isSimple = 0x80

var alphabets [Letters][lastAlphabet/2 - firstAlphabet/2 + 1]atomic.Pointer[alphabet]

func (m Mode) alphabetOf(lead byte) *alphabet {
	known := &alphabets[m-Case][lead/2-firstAlphabet/2]
	a := known.Load()
	if a != nil {
		return a
	}
	lead &^= 1
	a = &alphabet{lead: [4]byte{lead, lead, lead, lead}}
	for i := range a.folded {
		if e := m.lookUp(rune(lead&0x1F)<<6 + rune(i)); e.regular() && e[0]&^1 == lead {
			a.folded[i] = isSimple | placeOf(e[0], e[1])
		}
	}
	known.Store(a)
	return a
}

func placeOf(lead, next byte) byte { return lead&1<<6 | next&0x3F }

// foldAlphabet is like foldASCII, but also folds the simple characters of the
// alphabet that src starts with. It may fold nothing.
func (m Mode) foldAlphabet(dst, src []byte, limit int, last byte) (read, written int) {
	a := m.alphabetOf(src[0])
	if a.folded[placeOf(src[0], src[1])] == 0 {
		return 0, 0
	}
	read, written = m.alphabetKernel(a, dst, src, limit, last)
	if read > 0 && read < len(src) && src[read] == leadOfAccents && m >= Loose && src[read-1] >= utf8.RuneSelf {
		mark, _ := utf8.DecodeRune(src[read:])
		compose(dst[:written], mark)
	}
	return read, written
}

func (m Mode) alphabetPortable(a *alphabet, dst, src []byte, limit int, last byte) (read, written int) {
	for read < limit {
		b := src[read]
		if b < utf8.RuneSelf {
			dst[written] = m.ascii(b)
			keeps := m.keeps(last, dst[written])
			read++
			last = dst[written]
			if keeps {
				written++
			}
			continue
		}
		if b&^1 != a.lead[0] || read+1 == len(src) || utf8.RuneStart(src[read+1]) {
			break
		}
		folded := a.folded[placeOf(b, src[read+1])]
		if folded == 0 {
			break
		}
		dst[written], dst[written+1] = a.lead[0]|folded>>6&1, folded&^0x40
		read += 2
		written += 2
		last = b
	}
	return read, written
}

// copyIdeographs copies the common Chinese characters, U+4E00 to U+9FFF, which fold to themselves. It stops
// at any other character, near the end of src, or at or soon after limit.
func copyIdeographs(dst, src []byte, limit int) (size int) {
	const first, last = 0xE4B880, 0xE9BFBF
	for ; size < limit && size+4 <= len(src); size += 3 {
		four := binary.BigEndian.Uint32(src[size:])
		if four>>8-first > last-first || four&0xC0C000 != 0x808000 {
			break
		}
		*(*[4]byte)(dst[size:]) = [4]byte(src[size:])
	}
	return size
}
