package expression

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/simd"
)

// The backward automaton reads a code for each byte of text, so that it has nothing to decode.
// An ASCII character is its own code, which makes most text a plain copy. Any other has the code of
// its class in its last byte, and innerCode in the rest.
const (
	firstClassCode = utf8.RuneSelf
	unknownCode    = 254 // for the classes past those that have a code
	innerCode      = 255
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
	for at := simd.FirstHigh(text[:size], 0); at < size; at = simd.FirstHigh(text[:size], min(at, size)) {
		at = a.encodeRun(codes, text, at, size)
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

// encodeRun encodes from at up to size, or to some ASCII characters in succession. It returns where it stopped.
func (a *alphabet) encodeRun(codes, text []byte, at, size int) int {
	const enoughASCII = 3 // fewer are mostly the gap between two words of another script
	for ascii := 0; at < size && ascii < enoughASCII; {
		if text[at] < utf8.RuneSelf {
			at, ascii = at+1, ascii+1
			continue
		}
		r, width := utf8.DecodeRune(text[at:])
		for range width - 1 {
			codes[at] = innerCode
			at++
		}
		codes[at] = codeOf(a.classOf(r))
		at, ascii = at+1, 0
	}
	return at
}
