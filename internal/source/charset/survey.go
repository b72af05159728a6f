package charset

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
)

const (
	glanceSize = 512      // This much shows that valid UTF-8 with no NUL is text.
	headSize   = 64 << 10 // This much, not counting NULs, tells text from binary.
	// In fewer characters than this, most of a text in GBK or Thai can be UTF-8 by chance.
	manyCharacters = 64
	sampleSize     = 16 << 10 // This much tells one encoding from another.
	wideSampleSize = 4 << 10  // This much tells UTF-16 and UTF-32 from the rest.
)

// A survey gathers the evidence for an encoding. It reads to the end, since the
// first accent of a Latin-1 book may be on its last page.
type survey struct {
	named, declared string
	shifts          bool // It is the result of shiftsToJIS for the head.

	settled *codec // It is set if there is a byte order mark, or the text is UTF-16 or UTF-32.
	guessed bool
	bomSize int

	content, oddities int    // These count the head's bytes other than NUL, and its odd control bytes.
	multibyte, strays int64  // These count the valid multibyte characters and invalid bytes of UTF-8.
	sample            []byte // It holds the stretches that are not ASCII.
}

// read surveys the content. It returns the content if it all fitted in buffer, or else nil.
func (s *survey) read(open Opener, buffer []byte) (whole []byte, err error) {
	r, err := open()
	if err != nil {
		return nil, err
	}
	for kept, first := 0, true; ; first = false {
		n, err := fill(r, buffer[kept:])
		if err != nil {
			return nil, err
		}
		text := buffer[:kept+n]
		last := kept+n < len(buffer)
		if first {
			if err := s.begin(text); err != nil {
				return nil, err
			}
		}
		if last && first {
			whole = text
		}
		if s.settled != nil && s.settled.name != UTF8 {
			return whole, nil
		}
		cut := len(text)
		if !last {
			cut = lastBoundary(text)
		}
		s.add(text[:cut])
		if last || s.content >= headSize && s.isBinary() {
			return whole, nil
		}
		kept = copy(buffer, text[cut:])
	}
}

// fill differs from io.ReadFull in passing on io.ErrUnexpectedEOF, with which a
// decompressor reports a file that was cut short.
func fill(r io.Reader, buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = r.Read(buffer[n:])
		n += more
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return n, err
}

// lastBoundary returns where to cut text between characters. It prefers to cut after an ASCII space or sign, which is
// safe in every encoding that is guessed.
func lastBoundary(text []byte) int {
	for at := len(text); at > len(text)-4096; at-- {
		if text[at-1] < '0' {
			return at
		}
	}
	at := len(text) - 1
	for at > len(text)-utf8.UTFMax && !utf8.RuneStart(text[at]) {
		at--
	}
	return at
}

func (s *survey) begin(head []byte) error {
	if c, ok := codecByBOM(head); ok {
		s.settled = &c
		s.bomSize = len(c.bom)
		return nil
	}
	if hasBinaryMagic(head) {
		return ErrBinary
	}
	s.shifts = shiftsToJIS(head)
	// Most XML is UTF-8, so its declaration is read only in doubt.
	if s.declared == "" && !simd.ValidUTF8(head) || len(head) == bufferSize {
		s.declared = cmp.Or(s.declared, declaredByXML(head))
	}
	if s.named != "" {
		c, err := findCodec(s.named)
		if c.bom != "" && c.name != UTF8 {
			s.settled = &c
		}
		return err
	}
	if c, ok := guessWide(head); ok {
		s.settled = &c
		s.guessed = true
	}
	return nil
}

func (s *survey) add(text []byte) {
	valid := simd.ValidUTF8(text)
	if s.content < headSize {
		head := text
		if valid && bytes.IndexByte(text, 0) < 0 && !hasOddities(text[:min(len(text), glanceSize)]) {
			s.content += len(text)
			head = nil
		}
		for len(head) > 0 && s.content < headSize {
			piece := head[:min(len(head), 4096)]
			if content := len(piece) - bytes.Count(piece, []byte{0}); content > 0 || s.oddities == 0 {
				s.content += content
				s.oddities += countOddities(piece)
			}
			head = head[len(piece):]
		}
	}
	if valid && len(text) < bufferSize/2 && s.strays == 0 && !s.shifts {
		return // This is the end of a text, and nothing speaks against UTF-8.
	}
	for at := simd.FirstHigh(text, 0); at < len(text); at = simd.FirstHigh(text, at) {
		_, size := utf8.DecodeRune(text[at:])
		at += size
		if size == 1 {
			s.strays++
		} else {
			s.multibyte++
		}
	}
	if !valid {
		s.sample = appendSample(s.sample, text)
	}
}

// appendSample adds each stretch of bytes that are not ASCII, with two bytes on either side. A stretch beside a
// control byte, or of 0xFE and 0xFF alone, is debris and is left out.
func appendSample(sample, text []byte) []byte {
	for at := simd.FirstHigh(text, 0); at < len(text) && len(sample) < sampleSize; at = simd.FirstHigh(text, at) {
		from := max(at-2, 0)
		isEvidence := false
		for plain := 0; at < len(text) && plain < 3 && at-from < sampleSize; at++ {
			plain++
			if text[at] >= utf8.RuneSelf {
				plain = 0
				isEvidence = isEvidence || text[at] < 0xFE
			}
		}
		if stretch := text[from:at]; isEvidence && countOddities(stretch) == 0 {
			sample = append(append(sample, stretch...), '\n')
		}
	}
	return sample
}

// usualControls has a bit for each control byte that text has a use for.
const usualControls = 1<<'\a' | 1<<'\b' | 1<<'\t' | 1<<'\n' | 1<<'\v' | 1<<'\f' | 1<<'\r' | 1<<0x1A | 1<<0x1B

var oddControls = sync.OnceValue(func() (odd simd.Class) {
	for b := range byte(' ') {
		if usualControls&(uint32(1)<<b) == 0 {
			odd.Add(b)
		}
	}
	return odd
})

// hasOddities is a quicker test of whether countOddities would count any.
func hasOddities(text []byte) bool {
	var bitmap [wideSampleSize / simd.Lanes]uint64
	odd := oddControls()
	return slices.ContainsFunc(odd.Mark(bitmap[:], text), func(word uint64) bool { return word != 0 })
}

// countOddities counts control bytes that text has no use for. A run of NULs, such
// as a crash leaves in a log, counts once.
func countOddities(text []byte) (count int) {
	for i, b := range text {
		if b < ' ' && usualControls&(uint32(1)<<b) == 0 && (b != 0 || i == 0 || text[i-1] != 0) {
			count++
		}
	}
	return count
}

func (s *survey) isBinary() bool {
	const few = 8
	return s.settled == nil && (s.oddities > few && s.oddities*24 > s.content || s.oddities*3 > s.content)
}

func (s *survey) verdict() (c codec, how Decoded, err error) {
	declared, isDeclared := believable(s.declared)
	isASCII := s.multibyte+s.strays == 0
	switch {
	case s.settled != nil:
		c = *s.settled
		how.Guessed = s.guessed
	case s.isBinary():
		err = ErrBinary
	case s.named != "":
		c, err = findCodec(s.named)
	case s.shifts && isASCII:
		c, err = findCodec("iso-2022-jp")
		how.Guessed = declared.name != c.name
	case s.multibyte >= 2*s.strays && (s.strays == 0 || s.multibyte >= manyCharacters):
		c.name = UTF8
	case isDeclared && declared.name != UTF8:
		c = declared
	case len(s.sample) == 0 || isDeclared && s.multibyte >= s.strays:
		c.name = UTF8
	default:
		var name string
		name, how.Doubtful = guessNarrow(s.sample)
		c, err = findCodec(name)
		how.Guessed = name != UTF8
		how.Doubtful = how.Doubtful && how.Guessed
	}
	how.Encoding = c.name
	how.Strays = s.strays
	return c, how, err
}

// hasBinaryMagic recognises the binary formats that can have too few control bytes to give them away.
func hasBinaryMagic(head []byte) bool {
	for _, magic := range [...]string{"\x89PNG\r\n", "\xff\xd8\xff", "\x7fELF", "SQLite format 3\x00", "\xd0\xcf\x11\xe0"} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return true
		}
	}
	const tarMagicAt = 257
	return len(head) > tarMagicAt && head[tarMagicAt-1] == 0 && bytes.HasPrefix(head[tarMagicAt:], []byte("ustar"))
}
