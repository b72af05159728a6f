package extract

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/concord-search/concord/internal/filetype"
)

// An mboxReader reads one message of an mbox at a time.
type mboxReader struct {
	source  *bufio.Reader
	failure error

	line        []byte // what is left of the last one read
	inLine      bool   // that was only the start of a long one
	atSeparator bool
	ended       bool
}

func newMboxReader(r io.Reader) *mboxReader {
	return &mboxReader{source: bufio.NewReaderSize(r, 64<<10)}
}

// next moves to the next message, and reports whether there is one.
func (m *mboxReader) next() bool {
	_, _ = io.Copy(io.Discard, m) // a failure is kept
	found := m.atSeparator
	m.atSeparator = false
	return found && m.failure == nil
}

func (m *mboxReader) Read(p []byte) (n int, _ error) {
	for n < len(p) && (len(m.line) > 0 || !m.atSeparator && !m.ended) {
		if len(m.line) == 0 {
			m.readLine()
		}
		more := copy(p[n:], m.line)
		n, m.line = n+more, m.line[more:]
	}
	if n == 0 && len(p) > 0 {
		return 0, cmp.Or(m.failure, io.EOF)
	}
	return n, nil
}

func (m *mboxReader) readLine() {
	line, err := m.source.ReadSlice('\n')
	isStart := !m.inLine
	m.line, m.inLine = line, errors.Is(err, bufio.ErrBufferFull)
	if err != nil && !m.inLine {
		m.ended = true
		if !errors.Is(err, io.EOF) {
			m.failure = err
		}
	}
	switch {
	case !isStart:
	case filetype.IsMboxSeparator(line):
		m.line, m.atSeparator = nil, true
	case len(line) > 0 && line[0] == '>' && bytes.HasPrefix(bytes.TrimLeft(line, ">"), []byte("From ")): // it was quoted, to be no separator
		m.line = line[1:]
	}
}
