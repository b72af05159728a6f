package extract

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/concord-search/concord/internal/source/filetype"
)

// mailLookahead is how far the mail reader looks ahead to judge a line. It is the size of a default bufio.Reader.
const mailLookahead = 4096

// A stickyReader repeats its first error for ever. Every layer of the mail reader does so, because
// bufio.Reader.Peek reports an error only once, and the error must not pass for the end of the mail.
type stickyReader struct {
	source io.Reader
	err    error
}

func (s *stickyReader) Read(p []byte) (n int, _ error) {
	if s.err == nil {
		n, s.err = s.source.Read(p)
	}
	return n, s.err
}

// failure returns err, or nil if err is the end of the input.
func failure(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// peek returns up to n bytes without reading them. The source must be sticky, so that the next read meets any error.
func peek(r *bufio.Reader, n int) []byte {
	ahead, _ := r.Peek(n)
	return ahead
}

// skip passes over bytes that peek has returned, which cannot fail.
func skip(r *bufio.Reader, n int) { _, _ = r.Discard(n) }

func comesNext(r *bufio.Reader, prefix string) bool { return string(peek(r, len(prefix))) == prefix }

// readLinePiece returns the next line with its ending, or as much of it as the buffer holds.
func readLinePiece(r *bufio.Reader) (piece []byte, goesOn bool, err error) {
	piece, err = r.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		return piece, true, nil
	}
	return piece, false, err
}

// skipLine passes over a line of any length. The source must be sticky.
func skipLine(r *bufio.Reader) {
	for goesOn := true; goesOn; {
		_, goesOn, _ = readLinePiece(r)
	}
}

// cutLineEnd splits a line into its text and its ending.
func cutLineEnd(line []byte) (text, ending []byte) {
	text, ok := bytes.CutSuffix(line, []byte("\n"))
	if ok {
		text = bytes.TrimSuffix(text, []byte("\r"))
	}
	return text, line[len(text):]
}

// A pieceReader makes a sticky reader of a function that returns the input piece by piece.
// A piece need only be valid until the next call, and may come with an error.
type pieceReader struct {
	nextPiece func() ([]byte, error)
	pending   []byte
	err       error
}

func (r *pieceReader) Read(p []byte) (n int, _ error) {
	for n < len(p) {
		switch {
		case len(r.pending) > 0:
			copied := copy(p[n:], r.pending)
			r.pending = r.pending[copied:]
			n += copied
		case r.err == nil:
			r.pending, r.err = r.nextPiece()
		default:
			return n, r.err
		}
	}
	return n, nil
}

// drain passes over the rest of the input, and returns any failure to read it.
func (r *pieceReader) drain() error {
	for r.err == nil {
		_, r.err = r.nextPiece()
	}
	r.pending = nil
	return failure(r.err)
}

// newMailSource returns a sticky reader whose lines end in line feeds, even if those of the file do not.
func newMailSource(file io.Reader) *bufio.Reader {
	const bufferSize = 64 << 10
	source := bufio.NewReaderSize(&stickyReader{source: file}, bufferSize)
	if !filetype.EndsLinesWithCR(peek(source, filetype.SniffSize)) {
		return source
	}
	buffer := make([]byte, bufferSize)
	return bufio.NewReaderSize(&pieceReader{nextPiece: func() ([]byte, error) {
		n, err := source.Read(buffer)
		return bytes.ReplaceAll(buffer[:n], []byte("\r"), []byte("\n")), err
	}}, bufferSize)
}
