package extract

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/source/charset"
)

// An rtfReader follows the groups of an RTF file. rtfwords.go has what its control words mean.
type rtfReader struct {
	*layout
	in       *bufio.Reader
	metadata metadata

	rtfGroup
	outer []rtfGroup

	codePage    string
	fonts       map[int]rtfFont
	defaultFont int

	pending    []byte // This text is in the font's code page, which may take several bytes for a character.
	highHalf   rune   // It is the first half of a pair of surrogates.
	toSkip     int    // This many characters still stand in for the last \u.
	isOptional bool   // After \*, an unknown word hides its group.
}

// An rtfGroup is the state that a closing brace restores.
type rtfGroup struct {
	place           rtfPlace
	font, fallback  int // The fallback is how many characters follow each \u.
	hidden, deleted bool
	opensAside      bool
	inTwins         bool // The group is a \upr, which has the same text without Unicode and then with it.
}

// An rtfPlace is where text goes.
type rtfPlace int

const (
	inBody rtfPlace = iota
	inNothing
	inFonts
	inInfo
	inLabel
)

const westernCodePage = "windows-1252"

type rtfFont struct {
	codePage string
	name     []byte
}

func (j *job) readRTF(c content) error {
	j.format("rtf")
	in, err := c.open()
	if err != nil {
		return err
	}
	r := &rtfReader{
		layout: newLayout(&prose{out: j.out}), in: bufio.NewReader(in), rtfGroup: rtfGroup{fallback: 1, font: -1},
		codePage: cmp.Or(j.file.Encoding, westernCodePage), fonts: map[int]rtfFont{},
	}
	err = r.read()
	r.finish()
	r.metadata.report(&j.result)
	return cmp.Or(r.body.close(), broken("RTF", err))
}

func (r *rtfReader) read() error {
	for r.body.err == nil {
		b, err := r.in.ReadByte()
		if err != nil {
			r.flush()
			return r.outcome(err)
		}
		switch b {
		case '{':
			if len(r.outer) == deepestXML {
				return limitError(fmt.Sprintf("its groups are over %d deep, which is the nesting limit", deepestXML))
			}
			r.flush()
			r.outer = append(r.outer, r.rtfGroup)
			r.opensAside = false
			r.toSkip = 0
		case '}':
			r.closeGroup()
			if len(r.outer) == 0 && !r.goesOn() {
				return nil
			}
		case '\\':
			r.readControl()
		case '\r', '\n', 0:
		default:
			r.addByte(b)
		}
	}
	return nil
}

// outcome returns what it means that the input has stopped with err.
func (r *rtfReader) outcome(err error) error {
	switch {
	case !errors.Is(err, io.EOF):
		return err
	case len(r.outer) > 0:
		return errCutShort
	}
	return nil
}

// goesOn reports whether text follows the brace that seemed to close the document, which makes that brace a stray one.
// Binary padding, which some programs leave there, is not text.
func (r *rtfReader) goesOn() bool {
	const enough = 64
	next, _ := r.in.Peek(enough) // An error here ends a document that is already complete.
	return !bytes.ContainsFunc(next, func(c rune) bool { return c < ' ' && c != '\t' && c != '\r' && c != '\n' }) && len(bytes.TrimSpace(next)) > 0
}

func (r *rtfReader) closeGroup() {
	r.flush()
	if len(r.outer) == 0 {
		return
	}
	if r.opensAside {
		r.endAside()
	}
	r.rtfGroup = r.outer[len(r.outer)-1]
	r.outer = r.outer[:len(r.outer)-1]
	r.toSkip = 0
	if r.place != inLabel {
		r.metadata.end()
	}
}

// take reads up to limit bytes, for as long as they are wanted. It ignores an error, which the next read repeats.
func (r *rtfReader) take(limit int, wanted func(byte) bool) string {
	next, _ := r.in.Peek(limit)
	n := 0
	for n < len(next) && wanted(next[n]) {
		n++
	}
	taken := string(next[:n])
	_, _ = r.in.Discard(n)
	return taken
}

func (r *rtfReader) readControl() {
	word := r.take(32, func(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' })
	if word == "" {
		r.readSymbol(r.take(1, func(byte) bool { return true }))
		return
	}
	isDigit := func(b byte) bool { return '0' <= b && b <= '9' }
	digits := ""
	if next, _ := r.in.Peek(2); len(next) == 2 && next[0] == '-' && isDigit(next[1]) {
		digits = r.take(1, func(byte) bool { return true })
	}
	number, err := strconv.Atoi(digits + r.take(10, isDigit))
	if err != nil {
		number = 1 // A switch with no number is on.
	}
	r.take(1, func(b byte) bool { return b == ' ' })
	r.flush()
	switch {
	case word == "bin":
		_, _ = r.in.Discard(max(number, 0))
	case r.toSkip > 0 && word != "u":
		r.toSkip--
	default:
		r.obey(word, number)
	}
	r.isOptional = false
}

func (r *rtfReader) readSymbol(symbol string) {
	switch symbol {
	case "'":
		if b, err := strconv.ParseUint(r.take(2, func(b byte) bool { return strings.IndexByte("0123456789abcdefABCDEF", b) >= 0 }), 16, 8); err == nil {
			r.addByte(byte(b))
		}
	case `\`, "{", "}":
		r.addByte(symbol[0])
	case "*":
		r.isOptional = true
	case "~", "_", "\r", "\n", "-":
		r.flush()
		if r.toSkip > 0 {
			r.toSkip--
		} else {
			r.obey(symbol, 1)
		}
	}
}

func (r *rtfReader) addByte(b byte) {
	const longestPending = 32 << 10
	switch {
	case r.toSkip > 0:
		r.toSkip--
	case r.place != inNothing:
		r.pending = append(r.pending, b)
		if len(r.pending) > longestPending && b <= ' ' || len(r.pending) > 32*longestPending {
			r.flush()
		}
	}
}

// flush decodes the text that is pending.
func (r *rtfReader) flush() {
	if len(r.pending) == 0 {
		return
	}
	number := r.font
	if number < 0 {
		number = r.defaultFont
	}
	font := r.fonts[number]
	text := r.pending
	r.pending = r.pending[:0]
	switch {
	case r.place == inFonts:
		font.name = appendLabel(font.name, text)
		r.setFont(number, font)
	case strings.HasPrefix(strings.TrimSpace(string(font.name)), "Symbol;"):
		for _, b := range text {
			r.add(string(fromSymbolFont(rune(b))))
		}
	case simd.FirstHigh(text, 0) == len(text):
		r.add(string(text))
	default:
		if decoder, err := charset.NewReader(r.codePageOf(font, text), bytes.NewReader(text)); err == nil {
			text, _ = io.ReadAll(decoder) // Bad input is replaced, not refused.
		}
		r.add(strings.ToValidUTF8(string(text), "\ufffd"))
	}
}

// codePageOf returns the code page of some text in a font. The font decides, with one exception. Many programs
// mark every font as Western, and mean the code page of the file. Whole words of high bytes give that away.
func (r *rtfReader) codePageOf(font rtfFont, text []byte) string {
	const leastRun = 4 // No Western word has so many accented letters in a row.
	run := 0
	for i := 0; i < len(text) && run < leastRun; i++ {
		run++
		if text[i] < utf8.RuneSelf {
			run = 0
		}
	}
	if font.codePage == "" || font.codePage == westernCodePage && run == leastRun {
		return r.codePage
	}
	return font.codePage
}

func (r *rtfReader) setFont(number int, font rtfFont) {
	const maxFonts = 10_000
	if len(r.fonts) < maxFonts {
		r.fonts[number] = font
	}
}

func (r *rtfReader) add(text string) {
	switch {
	case r.hidden || r.deleted || r.inTwins:
	case r.place == inLabel:
		r.metadata.add([]byte(text))
	case r.place == inBody:
		r.current().verbatim(text)
	}
}
