package extract

import (
	"bufio"
	"bytes"
	"math"
)

// A signatureScanner looks for signatures in a file, and knows its offset there. It has ReadByte, so an inflater
// reads no further than it must. It stops at any error, which its callers meet again or have already reported.
type signatureScanner struct {
	*bufio.Reader
	offset int64
}

func (s *signatureScanner) Read(p []byte) (int, error) {
	n, err := s.Reader.Read(p)
	s.offset += int64(n)
	return n, err
}

func (s *signatureScanner) ReadByte() (byte, error) {
	b, err := s.Reader.ReadByte()
	if err == nil {
		s.offset++
	}
	return b, err
}

func (s *signatureScanner) skip(size int64) {
	n, _ := s.Discard(int(min(size, math.MaxInt32)))
	s.offset += int64(n)
}

// skipTo moves to the next signature, or else to the end, and reports whether it has found one.
func (s *signatureScanner) skipTo(signature string) bool {
	const step = 4096
	for {
		ahead, err := s.Peek(step)
		if at := bytes.Index(ahead, []byte(signature)); at >= 0 {
			s.skip(int64(at))
			return true
		} else if err != nil {
			s.skip(int64(len(ahead)))
			return false
		}
		s.skip(int64(step - len(signature)))
	}
}
