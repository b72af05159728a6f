package extract

import (
	"bufio"
	"bytes"
	"io"

	"github.com/concord-search/concord/internal/source/filetype"
)

// An mboxReader reads one message of an mbox at a time.
type mboxReader struct {
	pieceReader
	source      *bufio.Reader
	atLineStart bool
	atFirstLine bool // The next line is the first of a message, so it cannot end that message.
}

func newMboxReader(source *bufio.Reader) *mboxReader {
	return &mboxReader{source: source, pieceReader: pieceReader{err: io.EOF}}
}

// next moves to the next message. It returns io.EOF if there is none.
func (m *mboxReader) next() error {
	if err := m.drain(); err != nil {
		return err
	} else if _, err := m.source.Peek(1); err != nil {
		return err
	}
	m.pieceReader = pieceReader{nextPiece: m.nextLine}
	m.atLineStart = true
	// A "From " line that is not an envelope may be prose, so it stays in the text.
	line, _, _ := bytes.Cut(peek(m.source, mailLookahead), []byte("\n"))
	m.atFirstLine = !bytes.HasPrefix(line, []byte("From ")) || !filetype.IsEnvelope(line)
	if !m.atFirstLine {
		skipLine(m.source)
	}
	return nil
}

func (m *mboxReader) nextLine() ([]byte, error) {
	if m.atLineStart && !m.atFirstLine && comesNext(m.source, "From ") && filetype.BeginsMessage(peek(m.source, mailLookahead)) {
		return nil, io.EOF
	}
	line, goesOn, err := readLinePiece(m.source)
	if m.atLineStart && len(line) > 0 && line[0] == '>' && bytes.HasPrefix(bytes.TrimLeft(line, ">"), []byte("From ")) {
		line = line[1:] // The line was quoted so that it would not begin a message.
	}
	m.atLineStart = !goesOn
	m.atFirstLine = false
	return line, err
}
