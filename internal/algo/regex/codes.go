package regex

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
)

// The backward automaton reads a code for each byte of text, so that it has nothing to decode.
// An ASCII character is its own code, which makes most text a plain copy. Any other has the code of
// its class in its last byte, and innerCode in the rest.
const (
	firstClassCode = utf8.RuneSelf
	unknownCode    = 253 // The classes past those that have a code share this one.
	innerCode      = 254
	hardCode       = 255 // In a pairTable only, this says that the character has to be decoded.
)

func codeOf(number int32) byte { return byte(min(firstClassCode+number, unknownCode)) }

func (a *alphabet) decode(code byte) class {
	switch {
	case code == unknownCode:
		return class{kind: unknown}
	case code >= firstClassCode:
		return a.classes[code-firstClassCode]
	}
	number, _ := a.read([]byte{code}, 0)
	return a.classes[number]
}

// encode writes over buffer the code of the character before from, and then those of text[from:to].
func (a *alphabet) encode(buffer, text []byte, from, to int) []byte {
	buffer = append(append(slices.Grow(buffer[:0], to-from+utf8.UTFMax+1), codeOf(edgeClass)), text[from:to]...)
	if from > 0 {
		_, size := utf8.DecodeLastRune(text[:from])
		number, _ := a.read(text[:from], from-size)
		buffer[0] = codeOf(number)
	}
	// Where no match can hold a line end, a CRLF can pass for two of them.
	text, codes := text[from:], buffer[1:cap(buffer)]
	size := to - from
	// A lone non-ASCII character is encoded by itself. Where many follow each
	// other closely, whole stretches are encoded at once.
	const closely, many, stretch = 4, 16, 2048
	for at, followers := 0, 0; at < size; followers++ {
		next := simd.FirstHigh(text[:size], at)
		if next > at+closely {
			followers = 0
		}
		switch {
		case next == size:
			at = size
		case followers < many:
			at = a.encodeOne(codes, text, next)
		default:
			at = a.encodeStretch(codes, text, next, min(next+stretch, size))
		}
	}
	for at := 0; a.multiline; at++ {
		found := bytes.IndexByte(text[at:size], '\r')
		if found < 0 {
			break
		}
		at += found
		if at+1 < len(text) && text[at+1] == '\n' {
			codes[at] = innerCode
		}
	}
	return buffer
}

// A pairTable gives the code of a byte from that byte and the one before, read as one little-endian
// number. That is enough for the alphabets that take two bytes a letter, and saves asking of each
// character how long it is.
type pairTable [1 << 16]byte

// newPairTable returns a table that knows no class yet. It takes a lead byte
// for part of a character, until the next byte shows otherwise.
func newPairTable() *pairTable {
	t := new(pairTable)
	for b := range 256 {
		afterWhole := byte(b)
		if b >= firstLead {
			afterWhole = innerCode
		} else if b >= utf8.RuneSelf {
			afterWhole = hardCode
		}
		row := t[b<<8:][:256]
		copy(row[firstLead:], bytes.Repeat([]byte{hardCode}, 256-firstLead))
		copy(row, bytes.Repeat([]byte{afterWhole}, firstLead))
	}
	return t
}

// firstLead is the lowest byte that may begin a character of several bytes.
const firstLead = 0xC0

// encodeStretch encodes the characters that start from at up to stop, and returns where they end.
func (a *alphabet) encodeStretch(codes, text []byte, at, stop int) int {
	for at < stop {
		if text[at] < utf8.RuneSelf {
			at++
			continue
		}
		start := at
		at = a.encodeOne(codes, text, at)
		if at == start+2 {
			if a.pairs == nil {
				a.pairs = newPairTable()
				a.size += len(pairTable{})
			}
			at = a.pairs.encode(codes, text, at, stop)
		}
	}
	return at
}

// encode encodes from at, where a character ends, for as long as the table
// knows the codes. It returns where it stopped, which is also the end of a
// character.
func (t *pairTable) encode(codes, text []byte, at, stop int) int {
	for ; at+7 <= stop; at += 7 {
		eight := binary.LittleEndian.Uint64(text[at-1:])
		out := (*[7]byte)(codes[at:])
		a, b, c, d := t[uint16(eight)], t[uint16(eight>>8)], t[uint16(eight>>16)], t[uint16(eight>>24)]
		e, f, g := t[uint16(eight>>32)], t[uint16(eight>>40)], t[uint16(eight>>48)]
		if a == hardCode || b == hardCode || c == hardCode || d == hardCode || e == hardCode || f == hardCode || g == hardCode {
			break
		}
		out[0], out[1], out[2], out[3], out[4], out[5], out[6] = a, b, c, d, e, f, g
	}
	if text[at-1] >= firstLead {
		at--
	}
	return at
}

// encodeOne encodes the character at text[at], and returns where it ends.
func (a *alphabet) encodeOne(codes, text []byte, at int) int {
	r, width := utf8.DecodeRune(text[at:])
	code := codeOf(a.classOf(r))
	if width == 2 && a.pairs != nil {
		a.pairs[binary.LittleEndian.Uint16(text[at:])] = code
	}
	for range width - 1 {
		codes[at] = innerCode
		at++
	}
	codes[at] = code
	return at + 1
}
