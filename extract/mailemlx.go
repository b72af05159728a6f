package extract

import (
	"bufio"
	"bytes"
	"io"

	"github.com/concord-search/concord/internal/source/filetype"
)

// An emlxReader reads the message in a file from Apple Mail. Such a file has a line with the
// length of the message, then the message, then a property list.
type emlxReader struct {
	pieceReader
	source *bufio.Reader
	left   int64 // This much of the stated length is unread.
}

func newEmlxReader(source *bufio.Reader) *emlxReader {
	e := &emlxReader{source: source}
	e.nextPiece = e.nextLine
	line, _, _ := bytes.Cut(peek(source, mailLookahead), []byte("\n"))
	if length, ok := filetype.EmlxLength(line); ok {
		e.left = length
		skipLine(source)
	}
	return e
}

// nextLine returns the next line of the message. The message ends at the property list and not at the stated length,
// which is wrong once the file has been edited.
func (e *emlxReader) nextLine() ([]byte, error) {
	if comesNext(e.source, "<?xml") && e.atPropertyList() {
		e.left = 0
		return nil, io.EOF
	}
	if 0 < e.left && e.left < mailLookahead {
		// The message need not end with a line ending.
		if rest := peek(e.source, int(e.left)); int64(len(rest)) == e.left && bytes.IndexByte(rest, '\n') < 0 {
			skip(e.source, len(rest))
			e.left = 0
			return rest, nil
		}
	}
	line, _, err := readLinePiece(e.source)
	e.left -= int64(len(line))
	return line, err
}

// atPropertyList tells the list that ends the file from one that the message holds.
func (e *emlxReader) atPropertyList() bool {
	ahead := peek(e.source, mailLookahead)
	_, after, isWhole := bytes.Cut(ahead, []byte("</plist>"))
	if isWhole {
		return len(bytes.TrimSpace(after)) == 0
	}
	return e.left == 0
}

// isCutOff reports whether the file ended before its message did.
func (e *emlxReader) isCutOff() bool { return e.left > 0 }
