package extract

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"io"
	"strings"
)

// A transferDecoder reads a body without its Content-Transfer-Encoding. No flaw in the encoding
// stops it, as one would stop the decoders of the standard library.
type transferDecoder struct {
	io.Reader
	// strays are the lines that were not encoded after all, such as the footer that a mailing list adds.
	strays []byte
	// isDamaged is set once some bytes could not be recovered.
	isDamaged bool
}

func decodeTransfer(body *bufio.Reader, encoding string) *transferDecoder {
	d := &transferDecoder{Reader: body}
	switch name := strings.ToLower(strings.Trim(withoutComment(encoding), " \t\"';")); {
	case name == "" || name == "7bit" || name == "8bit" || name == "binary":
	case strings.HasPrefix(name, "quoted"):
		d.Reader = &pieceReader{nextPiece: (&printableDecoder{source: body}).nextLine}
	case strings.Contains(name, "uue"):
		d.Reader = &pieceReader{nextPiece: (&uuDecoder{transferDecoder: d, source: body}).nextLine}
	case strings.HasPrefix(name, "base64") || isLongBase64(bytes.TrimSpace(peekLine(body))):
		d.Reader = &pieceReader{nextPiece: (&base64Decoder{transferDecoder: d, source: body}).nextLine}
	}
	return d
}

func (d *transferDecoder) addStray(line []byte) {
	if len(d.strays) < sampleSize {
		d.strays = append(d.strays, line...)
	} else {
		d.isDamaged = true
	}
}

// A printableDecoder decodes quoted-printable. An invalid escape stands for itself.
type printableDecoder struct {
	source  *bufio.Reader
	line    []byte // Between calls, this is the end of the last piece of a long line, which may be half an escape.
	decoded []byte
}

func (d *printableDecoder) nextLine() ([]byte, error) {
	piece, goesOn, err := readLinePiece(d.source)
	d.line = append(d.line, piece...)
	text, ending := cutLineEnd(d.line)
	var undecided []byte
	if goesOn {
		const longestUndecided = 80
		tail := max(len(text)-longestUndecided, 0)
		if last := bytes.LastIndexByte(text[tail:], '='); last >= 0 {
			text, undecided = text[:tail+last], text[tail+last:]
		}
	} else if stem, ok := bytes.CutSuffix(bytes.TrimRight(text, " \t\r"), []byte("=")); ok && !bytes.HasSuffix(stem, []byte("=")) {
		// This is a soft line break. Two equals signs are more likely the end of a link that was never escaped.
		text, ending = stem, nil
	}
	d.decoded = append(appendUnescaped(d.decoded[:0], text, '='), ending...)
	d.line = append(d.line[:0], undecided...)
	return d.decoded, err
}

// appendUnescaped appends text, in which the escape byte and two hexadecimal digits stand for one byte.
func appendUnescaped(decoded, text []byte, escape byte) []byte {
	for {
		at := bytes.IndexByte(text, escape)
		if at < 0 || at+2 >= len(text) {
			return append(decoded, text...)
		}
		var b [1]byte
		if _, err := hex.Decode(b[:], text[at+1:at+3]); err == nil {
			decoded = append(append(decoded, text[:at]...), b[0])
			text = text[at+3:]
		} else {
			decoded = append(decoded, text[:at+1]...)
			text = text[at+1:]
		}
	}
}

// A uuDecoder decodes the lines between "begin" and "end" of a uuencoded body.
type uuDecoder struct {
	*transferDecoder
	source  *bufio.Reader
	inData  bool
	decoded []byte
}

func (d *uuDecoder) nextLine() ([]byte, error) {
	line, _, err := readLinePiece(d.source)
	text, _ := cutLineEnd(line)
	switch {
	case !d.inData && bytes.HasPrefix(text, []byte("begin ")):
		d.inData = true
	case !d.inData:
		d.addStray(line)
	case string(bytes.TrimSpace(text)) == "end":
		d.inData = false
	case bytes.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '`' }):
		d.isDamaged = true
		d.addStray(line)
	case len(text) > 0:
		return d.decodeLine(text), err
	}
	d.isDamaged = d.isDamaged || err != nil && d.inData
	return nil, err
}

// decodeLine decodes a line, whose first character gives its length. Spaces at its end may have been stripped.
func (d *uuDecoder) decodeLine(text []byte) []byte {
	sixBits := func(i int) byte {
		if i >= len(text) {
			return 0
		}
		return (text[i] - ' ') & 63
	}
	length := int(sixBits(0))
	d.decoded = d.decoded[:0]
	for i := 1; len(d.decoded) < length; i += 4 {
		d.decoded = append(d.decoded, sixBits(i)<<2|sixBits(i+1)>>4, sixBits(i+1)<<4|sixBits(i+2)>>2, sixBits(i+2)<<6|sixBits(i+3))
	}
	return d.decoded[:length]
}
