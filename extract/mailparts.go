package extract

import (
	"bufio"
	"bytes"
	"io"
)

// A partReader reads the stretches of a multipart body between its delimiter lines, starting with the
// preamble. Unlike package mime/multipart, it parses no header, so no flaw can stop it.
type partReader struct {
	pieceReader
	source   *bufio.Reader
	declared string // It is the boundary that the header states.
	guessed  string // It is the boundary that the body turned out to use, if that is another.

	started bool // A delimiter has been met.
	closed  bool // The last delimiter was a closing one, so what follows is the epilogue.
	hasMore bool // The current stretch ended at a delimiter.

	atLineStart bool
	inLine      bool   // The last byte read was not a line ending.
	ending      []byte // The ending of the last line is held back, since it belongs to a delimiter that follows.
	piece       []byte
}

func newPartReader(body io.Reader, boundary string) *partReader {
	r := &partReader{source: bufio.NewReaderSize(body, 2*mailLookahead), declared: boundary, atLineStart: true}
	r.nextPiece = r.nextLine
	return r
}

// next moves to the next stretch. It returns io.EOF if there is none.
func (r *partReader) next() error {
	if err := r.drain(); err != nil {
		return err
	} else if !r.hasMore {
		return io.EOF
	}
	r.hasMore = false
	r.err = nil
	return nil
}

// isCutOff reports whether the body ended in the middle of a line of a part.
func (r *partReader) isCutOff() bool { return r.started && !r.closed && r.inLine }

func (r *partReader) nextLine() ([]byte, error) {
	if r.atLineStart && comesNext(r.source, "\r--") { // Some programs write a line ending backwards.
		skip(r.source, 1)
	}
	if r.atLineStart && comesNext(r.source, "--") && r.atDelimiter() {
		skipLine(r.source)
		r.started, r.hasMore = true, true
		r.ending = r.ending[:0]
		return nil, io.EOF
	}
	line, goesOn, err := readLinePiece(r.source)
	text, ending := cutLineEnd(line)
	r.piece = append(append(r.piece[:0], r.ending...), text...)
	r.ending = append(r.ending[:0], ending...)
	r.atLineStart = !goesOn
	r.inLine = len(text) > 0 && len(ending) == 0
	return r.piece, err
}

// atDelimiter judges the next line, which begins with two hyphens, and notes whether it closes the parts.
func (r *partReader) atDelimiter() bool {
	line, rest, _ := bytes.Cut(peek(r.source, mailLookahead), []byte("\n"))
	name := bytes.TrimRight(line[len("--"):], " \t\r")
	if r.isBoundary(name) {
		r.closed = false
		return true
	} else if stem, ok := bytes.CutSuffix(name, []byte("--")); ok && r.isBoundary(stem) {
		r.closed = true
		return true
	} else if (!r.started || r.closed) && len(name) > 0 && hasPrefixFold(rest, "content-") {
		// A part begins where none should, so the stated boundary is wrong or missing.
		r.guessed = string(name)
		r.closed = false
		return true
	}
	return false
}

func (r *partReader) isBoundary(name []byte) bool {
	return len(name) > 0 && (string(name) == r.declared || string(name) == r.guessed)
}

func hasPrefixFold[T string | []byte](text T, prefix string) bool {
	return len(text) >= len(prefix) && bytes.EqualFold([]byte(text[:len(prefix)]), []byte(prefix))
}

// isMIMENotice reports whether a preamble is only the usual remark for programs that do not know MIME.
func isMIMENotice(preamble []byte) bool {
	const longestNotice = 400
	if len(preamble) > longestNotice {
		return false
	}
	notice := bytes.ToLower(bytes.TrimSpace(preamble))
	isOneParagraph := !bytes.Contains(notice, []byte("\n\n")) && !bytes.Contains(notice, []byte("\n\r\n"))
	return isOneParagraph && (bytes.Contains(preamble, []byte("MIME")) || bytes.Contains(notice, []byte("multi-part")) || bytes.Contains(notice, []byte("multipart")))
}
