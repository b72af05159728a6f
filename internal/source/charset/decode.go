// Package charset turns the bytes of a text file into UTF-8, whatever their encoding. It surveys the bytes
// (survey.go), heeds what they declare (declared.go), and otherwise guesses (guess.go, language.go).
package charset

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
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
	Guessed  bool  // Encoding was guessed from the bytes alone.
	Doubtful bool  // Another guess was nearly as good, or this one reads badly.
	Strays   int64 // This many bytes or sequences mean nothing in Encoding.
}

// bufferSize is the size of the largest content that is read only once.
const bufferSize = 1 << 20

var buffers = sync.Pool{New: func() any { return new([bufferSize]byte) }}

// Decode writes content to w as UTF-8. Its encoding is that of its byte order mark,
// or else the one named, or else the likeliest given all of its bytes. UTF-8 is copied
// as it is, mark and stray bytes included, so that offsets are those of the file.
func Decode(w io.Writer, open Opener, encoding string) (Decoded, error) {
	return DecodeDeclared(w, open, encoding, "")
}

// DecodeDeclared is Decode for content that declares an encoding. A named encoding overrides the declared one, which
// is otherwise heeded unless the bytes are plainly UTF-8.
func DecodeDeclared(w io.Writer, open Opener, encoding, declared string) (Decoded, error) {
	buffer, _ := buffers.Get().(*[bufferSize]byte)
	defer buffers.Put(buffer)
	v, whole, err := identify(open, survey{named: encoding, declared: declared}, buffer[:])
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
	if v.Encoding == UTF8 {
		_, err = io.CopyBuffer(struct{ io.Writer }{w}, content, buffer[:])
		return v.Decoded, err
	}
	counter := &replacementCounter{Writer: w}
	_, err = io.Copy(counter, v.NewReader(content))
	v.Strays = counter.count
	return v.Decoded, err
}

// A Verdict says how to read some content. Its Strays are counted only for UTF-8.
type Verdict struct {
	Decoded
	codec   codec
	bomSize int
}

// Identify returns the verdict by which [Decode] would read content.
func Identify(open Opener, encoding string) (Verdict, error) {
	buffer, _ := buffers.Get().(*[bufferSize]byte)
	defer buffers.Put(buffer)
	v, _, err := identify(open, survey{named: encoding}, buffer[:])
	return v, err
}

// identify returns the verdict, and the content too if it all fitted in buffer.
func identify(open Opener, s survey, buffer []byte) (_ Verdict, whole []byte, err error) {
	whole, err = s.read(open, buffer)
	if err != nil {
		return Verdict{}, nil, err
	}
	c, how, err := s.verdict()
	return Verdict{how, c, s.bomSize}, whole, err
}

// NewReader returns the text of content, which is read from its start.
func (v Verdict) NewReader(content io.Reader) io.Reader {
	if v.Encoding == UTF8 {
		return content
	}
	const readSize = 64 << 10 // A transform.Reader asks for only 4 KiB at a time.
	buffered := bufio.NewReaderSize(content, readSize)
	if _, err := buffered.Discard(v.bomSize); err != nil {
		return failedReader{err}
	}
	return transform.NewReader(buffered, newDecoder(v.codec.encoding))
}

type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }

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

// String returns a short text as UTF-8, as [DecodeDeclared] would. Bytes that are not text are returned as they are.
func String(text, declared string) string {
	if utf8.ValidString(text) && !strings.Contains(text, "\x1b$") {
		return text
	}
	var decoded strings.Builder
	if _, err := DecodeDeclared(&decoded, Reopen(strings.NewReader(text)), "", declared); err != nil {
		return text
	}
	return decoded.String()
}

// Unmarked returns a short text as UTF-8, without its byte order mark. A text that has
// no such mark is returned as it is.
func Unmarked(text []byte) []byte {
	if c, ok := codecByBOM(text); ok {
		text, _ = c.encoding.NewDecoder().Bytes(text[len(c.bom):]) // Bad input is replaced, not refused.
	}
	return text
}
