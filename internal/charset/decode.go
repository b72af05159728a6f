// Package charset turns the bytes of a text file into UTF-8, whatever their encoding.
package charset

import (
	"bytes"
	"errors"
	"io"
	"math"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// ErrBinary means that content is not text in any encoding that can be recognised.
var ErrBinary = errors.New("binary")

// An Opener returns content from its start, each time that it is called.
type Opener func() (io.Reader, error)

// Reopen returns an Opener of all of content.
func Reopen(content io.ReaderAt) Opener {
	return func() (io.Reader, error) { return io.NewSectionReader(content, 0, math.MaxInt64), nil }
}

// Decoded says how a text was read.
type Decoded struct {
	Encoding string
	Guessed  bool  // nothing but the look of the bytes spoke for Encoding
	Strays   int64 // bytes or sequences that mean nothing in Encoding
}

// bufferSize is the largest content that is read only once.
const bufferSize = 1 << 20

var buffers = sync.Pool{New: func() any { return new([bufferSize]byte) }}

// Decode writes content to w as UTF-8. Its encoding is that of its byte order mark,
// or else the one named, or else the likeliest given all of its bytes. UTF-8 is copied
// as it is, mark and stray bytes included, so that offsets are those of the file.
func Decode(w io.Writer, open Opener, encoding string) (Decoded, error) {
	buffer, _ := buffers.Get().(*[bufferSize]byte)
	defer buffers.Put(buffer)
	s := survey{named: encoding}
	whole, err := s.read(open, buffer[:])
	if err != nil {
		return Decoded{}, err
	}
	c, guessed, err := s.verdict()
	if err != nil {
		return Decoded{}, err
	}
	content := io.Reader(bytes.NewReader(whole))
	if whole == nil {
		content, err = open()
		if err != nil {
			return Decoded{}, err
		}
	}
	if c.name == UTF8 {
		_, err = io.CopyBuffer(struct{ io.Writer }{w}, content, buffer[:])
		return Decoded{UTF8, guessed, s.strays}, err
	}
	if _, err := io.CopyN(io.Discard, content, int64(s.bomSize)); err != nil {
		return Decoded{}, err
	}
	counter := &replacementCounter{Writer: w}
	_, err = io.Copy(counter, transform.NewReader(content, c.encoding.NewDecoder()))
	return Decoded{c.name, guessed, counter.count}, err
}

// replacementCounter counts what a decoder could not read. A transform.Reader
// hands over whole characters to a buffer as large as io.Copy's.
type replacementCounter struct {
	io.Writer
	count int64
}

func (c *replacementCounter) Write(p []byte) (int, error) {
	c.count += int64(bytes.Count(p, []byte(string(utf8.RuneError))))
	return c.Writer.Write(p)
}

// Unmarked returns a short text as UTF-8, without its byte order mark. A text that has
// no such mark is returned as it is.
func Unmarked(text []byte) []byte {
	if c, ok := codecByBOM(text); ok {
		text, _ = c.encoding.NewDecoder().Bytes(text[len(c.bom):]) // bad input is replaced, not refused
	}
	return text
}
