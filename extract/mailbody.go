package extract

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
)

// A bodyType is what the header of a part says of its text.
type bodyType struct {
	charset                 string
	isHTML, isFlowed, delSp bool
}

func newBodyType(kind string, parameters map[string]string) bodyType {
	return bodyType{
		charset:  strings.ToLower(strings.Trim(parameters["charset"], "', ")),
		isHTML:   kind == "text/html" || kind == "text/x-amp-html" || kind == "text/watch-html",
		isFlowed: strings.EqualFold(parameters["format"], "flowed"),
		delSp:    strings.EqualFold(parameters["delsp"], "yes"),
	}
}

// readBody writes the text of a body, as far as it can be read. Plain text of any length is held only a piece at a time.
func (p mailPass) readBody(t bodyType, body io.Reader) error {
	if p.text == nil {
		return nil
	}
	limit := int64(sampleSize)
	if t.isHTML {
		limit = maxHeld + 1
	}
	var held bytes.Buffer
	defer p.text.endLine()
	for isFirst := true; ; isFirst = false {
		n, err := held.ReadFrom(io.LimitReader(body, limit))
		if n > maxHeld {
			return errTooLargeToHold
		} else if err != nil || n < limit {
			return cmp.Or(p.writePiece(t, held.Bytes()), err)
		}
		if isFirst {
			// Text in UTF-16 or UTF-32 cannot be cut at a byte that looks like a line feed, so it is decoded first.
			verdict, err := charset.Identify(charset.Reopen(bytes.NewReader(held.Bytes())), p.file.Encoding)
			if err == nil && isWide(verdict.Encoding) {
				body = verdict.NewReader(io.MultiReader(bytes.NewReader(held.Bytes()), body))
				held = bytes.Buffer{}
				t.charset = charset.UTF8
				continue
			}
		}
		if err := p.writePiece(t, held.Next(pieceEnd(held.Bytes()))); err != nil {
			return err
		}
	}
}

func isWide(encoding string) bool {
	return strings.HasPrefix(encoding, "utf-16") || strings.HasPrefix(encoding, "utf-32")
}

// pieceEnd returns where to cut a long text: after a paragraph, a line or a word, or else between characters.
func pieceEnd(text []byte) int {
	half := len(text) / 2
	for _, separator := range []string{"\n\n", "\n\r\n", "\n", " "} {
		if at := bytes.LastIndex(text[half:], []byte(separator)); at >= 0 {
			return half + at + len(separator)
		}
	}
	end := len(text) - 1
	for end > len(text)-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return end
}

// writePiece decodes and writes a body, or a piece of a long one. It returns an error only if the extraction must end.
func (p mailPass) writePiece(t bodyType, piece []byte) error {
	if len(bytes.Trim(piece, " \t\r\n\x00")) == 0 {
		return nil
	}
	text, err := p.decodePiece(t, piece)
	if errors.Is(err, index.ErrBinary) {
		if cleaned, ok := withoutControls(piece, t.charset); ok {
			text, err = p.decodePiece(t, cleaned)
		}
	}
	if t.isFlowed && !t.isHTML {
		text = unflow(text, t.delSp)
	}
	for _, group := range slices.Backward(p.alternatives) {
		text = group.withoutShared(text, t.isHTML)
	}
	for chunk := range slices.Chunk(text, 32<<10) { // The prose would otherwise grow its buffer to hold it all.
		p.text.verbatim(string(chunk))
	}
	switch {
	case p.mustEnd(err):
		return err
	case errors.Is(err, index.ErrBinary):
		p.loseText("a body is not text")
	case err != nil:
		p.loseText("a body cannot be read: " + err.Error())
	}
	return p.text.err
}

func (p mailPass) decodePiece(t bodyType, piece []byte) (_ []byte, err error) {
	text := bytes.NewBuffer(make([]byte, 0, len(piece)))
	part := &job{extraction: p.extraction, out: text, inline: true, declared: t.charset}
	if c := p.heldContent("", piece, p.depth); t.isHTML {
		err = part.readTwice(filetype.HTML, c)
	} else {
		err = part.readPlain(c)
	}
	p.result.Strays += part.result.Strays
	if loss := part.losses.String(); loss != "" {
		p.loseText(loss)
	}
	return text.Bytes(), err
}

// withoutControls rescues a body that its control bytes make look binary, by turning them to spaces.
// It reports false if the other bytes look binary too.
func withoutControls(body []byte, declared string) (cleaned []byte, ok bool) {
	if isWide(declared) {
		return []byte(decodeLabelled(string(body), declared)), true
	}
	cleaned = bytes.Clone(body)
	for i, b := range cleaned {
		if b < ' ' && b != '\t' && b != '\r' && b != '\n' {
			cleaned[i] = ' '
		}
	}
	return cleaned, len(bytes.ToValidUTF8(cleaned, nil))*4 >= len(cleaned)*3
}
