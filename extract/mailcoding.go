package extract

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"mime"
	"mime/quotedprintable"
	"net/textproto"
	"strings"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/filetype"
)

// A mailHeader is the fields of a message in their order, which package net/mail does not keep.
type mailHeader []mailField

type mailField struct{ name, value string }

// readMailHeader reads up to a blank line, or to one that is no field. An error will come again.
func readMailHeader(r *bufio.Reader) (header mailHeader) {
	const longestHeader = 1 << 20
	if start, _ := r.Peek(len(charset.BOM)); string(start) == charset.BOM {
		_, _ = r.Discard(len(start))
	}
	var value []byte // of the last field
	for size := 0; size < longestHeader; {
		start, _ := r.Peek(80)
		name := filetype.HeaderName(start)
		goesOn := len(header) > 0 && len(start) > 0 && (start[0] == ' ' || start[0] == '\t')
		if len(header) > 0 && !goesOn {
			header[len(header)-1].value = charset.String(strings.TrimSpace(string(value)), "")
		}
		if name == "" && !goesOn {
			if bytes.HasPrefix(bytes.TrimPrefix(start, []byte("\r")), []byte("\n")) {
				_, _ = r.ReadSlice('\n')
			}
			break
		} else if !goesOn {
			header, value = append(header, mailField{name: name}), value[:0]
			_, _ = r.Discard(len(name) + 1)
		}
		for more := true; more && size < longestHeader; {
			var line []byte
			line, more, _ = r.ReadLine()
			value, size = append(value, line...), size+len(name)+len(line)+1
		}
	}
	return header
}

func (h mailHeader) get(name string) string { return decodeWords(h.fields().Get(name)) }

func (h mailHeader) fields() textproto.MIMEHeader {
	fields := textproto.MIMEHeader{}
	for _, f := range h {
		fields.Add(f.name, f.value)
	}
	return fields
}

// decodeWords decodes the words of a field that are encoded, or leaves the field as it is.
func decodeWords(field string) string {
	if decoded, err := (&mime.WordDecoder{CharsetReader: charset.NewReader}).DecodeHeader(field); err == nil {
		field = decoded
	}
	return strings.ToValidUTF8(charset.String(field, ""), "\ufffd")
}

func decodeTransfer(body io.Reader, encoding string) io.Reader {
	switch strings.ToLower(strings.TrimSpace(encoding)) {
	case "base64":
		return base64.NewDecoder(base64.RawStdEncoding, &base64Letters{Reader: body})
	case "quoted-printable":
		return quotedprintable.NewReader(&printableLines{source: bufio.NewReader(body)})
	}
	return body
}

// base64Letters drops what is not of the alphabet, as RFC 2045 asks, and ends at the padding, since
// mailing lists add a footer after it.
type base64Letters struct {
	io.Reader
	ended bool
}

func (l *base64Letters) Read(p []byte) (kept int, err error) {
	for kept == 0 && err == nil {
		if l.ended {
			return 0, io.EOF
		}
		var n int
		n, err = l.Reader.Read(p)
		for _, b := range p[:n] {
			l.ended = l.ended || b == '='
			if !l.ended && (b == '+' || b == '/' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z') {
				p[kept] = b
				kept++
			}
		}
	}
	return kept, err
}

// printableLines mends what would make package quotedprintable give up on the rest of a body: a control
// character, or a line that is longer than its buffer.
type printableLines struct {
	source  *bufio.Reader
	pending bytes.Buffer
	column  int
}

func (l *printableLines) Read(p []byte) (int, error) {
	const longestLine = 1000
	for safe := 0; l.pending.Len() < len(p) || safe < 2; safe++ {
		b, err := l.source.ReadByte()
		if err != nil && l.pending.Len() == 0 {
			return 0, err
		} else if err != nil {
			break
		}
		l.column++
		switch {
		case b == '\n':
			l.column = 0
		case l.column > longestLine && safe >= 2 || l.column > longestLine && b == '=':
			l.pending.WriteString("=\n")
			l.column = 0
		}
		if b == '=' { // the two bytes after it must stay with it
			safe = -1
		}
		if b < ' ' && b != '\t' && b != '\r' && b != '\n' || b == 0x7F {
			fmt.Fprintf(&l.pending, "=%02X", b)
		} else {
			l.pending.WriteByte(b)
		}
		if l.pending.Len() > 2*len(p)+longestLine {
			break
		}
	}
	return l.pending.Read(p)
}
