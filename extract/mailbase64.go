package extract

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"slices"
	"unicode/utf8"
)

// A base64Decoder decodes line by line, so that a letter lost or gained garbles only the rest of its line. It skips
// bytes outside the alphabet, as RFC 2045 asks, and goes on after padding.
type base64Decoder struct {
	*transferDecoder
	source  *bufio.Reader
	letters []byte // Between calls, these are the up to three letters of an unfinished group.
	decoded []byte

	hasData     bool
	inData      bool // The last line was data without padding, so more data is expected.
	inStrays    bool // The last line that was not blank was a stray.
	hasForeign  bool // The last line of data had bytes that are not of the alphabet.
	strayedData bool // A stray line came after data, or may itself have been data.
}

func (d *base64Decoder) nextLine() ([]byte, error) {
	line, _, err := readLinePiece(d.source)
	d.decoded = d.decoded[:0]
	switch text := bytes.TrimSpace(line); {
	case len(text) == 0:
		d.inData = false
		if d.inStrays {
			d.addStray(line)
		}
	case d.inData && len(d.letters) == 0 && d.decodeWhole(text):
	case d.isData(text):
		d.isDamaged = d.isDamaged || d.inStrays && d.strayedData
		d.decodeLeniently(text)
	default:
		d.strayedData = d.strayedData || d.hasData || slices.ContainsFunc(bytes.Fields(text), isMostlyBase64)
		d.inData = false
		d.inStrays = true
		d.addStray(line)
	}
	if err != nil {
		// Padding that is merely missing costs nothing.
		d.isDamaged = d.isDamaged || len(d.letters) > 0 && d.hasForeign || d.strayedData && !d.hasData
		d.endGroup()
	}
	return d.decoded, err
}

// decodeWhole decodes the usual line, which is whole groups and nothing else, and reports whether text was such.
func (d *base64Decoder) decodeWhole(text []byte) bool {
	decoded, err := base64.StdEncoding.AppendDecode(d.decoded, text)
	if err == nil {
		d.decoded = decoded
		d.inData = text[len(text)-1] != '='
		d.hasForeign = false
	}
	return err == nil
}

// isData tells a line of base64, however damaged, from one of plain text.
func (d *base64Decoder) isData(text []byte) bool {
	letters := appendBase64Letters(nil, text)
	isClean := len(letters)+bytes.Count(text, []byte("=")) == len(text) && !bytes.HasPrefix(text, []byte("==="))
	endsGroup := (len(d.letters)+len(text))%4 == 0
	switch {
	case isLongBase64(text), isClean && (text[len(text)-1] == '=' || !d.inStrays && (endsGroup || d.inData || !d.hasData)):
		return true
	case bytes.HasPrefix(text, []byte("--")) || len(letters) == 0:
		return false
	case d.inData:
		return isMostlyBase64(text) || bytes.Count(text, []byte(" ")) < 2 || decodesToText(letters)
	case d.inStrays:
		return len(letters) >= 8 && isClean && decodesToText(letters)
	}
	return isClean && len(d.letters) > 0 || isMostlyBase64(text) && !d.hasData || decodesToText(letters)
}

func (d *base64Decoder) decodeLeniently(text []byte) {
	isPadded := text[len(text)-1] == '='
	// Mail programs write lines of these widths.
	isWhole := len(text)%4 == 0 && (isPadded || slices.Contains([]int{60, 64, 72, 76}, len(text)))
	if len(d.letters) > 0 && isWhole && len(appendBase64Letters(nil, text)) == len(bytes.TrimRight(text, "=")) {
		d.isDamaged = true
		d.endGroup()
	}
	d.hasForeign = false
	for len(text) > 0 {
		run, rest, hasPadding := bytes.Cut(text, []byte("="))
		before := len(d.letters)
		d.letters = appendBase64Letters(d.letters, run)
		d.hasForeign = d.hasForeign || len(d.letters)-before < len(run)-bytes.Count(run, []byte(" "))
		text = bytes.TrimLeft(rest, "=")
		if hasPadding {
			padding := 1 + len(rest) - len(text)
			isMisplaced := len(text) > 0 && (len(d.letters)+padding)%4 != 0
			d.isDamaged = d.isDamaged || isMisplaced || len(d.letters)%4 == 3 && padding == 2
			d.endGroup()
		}
	}
	d.decodeLetters(len(d.letters) / 4 * 4)
	d.hasData = true
	d.inData = !isPadded
	d.inStrays = false
}

// endGroup decodes all the letters that are left. A single letter is not enough for a byte.
func (d *base64Decoder) endGroup() {
	if len(d.letters)%4 == 1 {
		d.isDamaged = true
		d.letters = d.letters[:len(d.letters)-1]
	}
	d.decodeLetters(len(d.letters))
}

func (d *base64Decoder) decodeLetters(n int) {
	var err error
	d.decoded, err = base64.RawStdEncoding.AppendDecode(d.decoded, d.letters[:n])
	d.isDamaged = d.isDamaged || err != nil
	d.letters = append(d.letters[:0], d.letters[n:]...)
}

func appendBase64Letters(letters, text []byte) []byte {
	for _, b := range text {
		if b == '+' || b == '/' || isASCIIAlphanumeric(b) {
			letters = append(letters, b)
		}
	}
	return letters
}

// longerThanWords is a length that no word of prose reaches.
const longerThanWords = 32

func isLongBase64(text []byte) bool {
	return len(text) >= longerThanWords && len(appendBase64Letters(nil, text)) == len(bytes.TrimRight(text, "=")) && text[0] != '='
}

// isMostlyBase64 reports whether a line is long and has few bytes that are not of the alphabet. Prose has more spaces than that.
func isMostlyBase64(text []byte) bool {
	return len(text) >= longerThanWords && len(appendBase64Letters(nil, text))*16 >= len(text)*15 && !bytes.Contains(text, []byte("://"))
}

// decodesToText reports whether letters are the base64 of UTF-8 text, which those of prose hardly ever are.
func decodesToText(letters []byte) bool {
	if len(letters)%4 == 1 {
		letters = letters[:len(letters)-1]
	}
	decoded, err := base64.RawStdEncoding.AppendDecode(nil, letters)
	isControl := func(r rune) bool { return r < ' ' && r != '\t' && r != '\r' && r != '\n' }
	return err == nil && len(decoded) > 0 && utf8.Valid(decoded) && !bytes.ContainsFunc(decoded, isControl)
}
