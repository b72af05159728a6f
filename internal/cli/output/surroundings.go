package output

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/read"
)

// Surroundings reads the text around matches, and is quickest when they come in order. The zero value is ready to use.
type Surroundings struct{ reader read.Ahead }

// Around returns up to reach bytes either side of a match. It goes on across line ends, and makes each
// run of white space one space.
func (s *Surroundings) Around(m *index.Match, reach int64) (before, after string, err error) {
	left, right, err := s.read(m, reach)
	return string(appendSqueezed(nil, left)), string(appendSqueezed(nil, right)), err
}

// read returns the text either side of a match, in whole characters. The slices are valid until the next call.
func (s *Surroundings) read(m *index.Match, reach int64) (left, right []byte, err error) {
	from := max(m.Start-reach, 0)
	text, err := s.reader.Read(m.Document, from, m.End+reach, m.Document.Size >= 0)
	isCut := func(r rune) bool { return r == utf8.RuneError }
	left, right = text[:min(m.Start-from, int64(len(text)))], text[min(m.End-from, int64(len(text))):]
	return bytes.TrimPrefix(bytes.TrimLeftFunc(left, isCut), []byte(charset.BOM)), bytes.TrimRightFunc(right, isCut), err
}

func appendSqueezed(dst, text []byte) []byte {
	afterSpace := false
	for at := 0; at < len(text); {
		b, size := text[at], 1
		isSpace := b == ' ' || b-'\t' <= '\r'-'\t'
		if b >= utf8.RuneSelf {
			var r rune
			r, size = utf8.DecodeRune(text[at:])
			isSpace = unicode.IsSpace(r)
			if !isSpace {
				dst = append(dst, text[at:at+size-1]...)
				b = text[at+size-1]
			}
		}
		if !isSpace {
			dst = append(dst, b)
		} else if !afterSpace {
			dst = append(dst, ' ')
		}
		at += size
		afterSpace = isSpace
	}
	return dst
}
