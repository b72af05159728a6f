package segment

import (
	"bytes"
	"encoding/binary"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/sieve"
	"github.com/concord-search/concord/store"
)

const checkpointSize = 16

// A Place is an offset in the text with its line and column, both from 0. It is never
// inside a character or a CRLF, so counting can go on from it with no look back.
type Place struct{ Offset, Line, Column int64 }

// Advance moves p over text, which must end where StepBack allows.
func (p *Place) Advance(text []byte) {
	p.Offset += int64(len(text))
	ends := bytes.Count(text, []byte{'\n'})
	if first := bytes.IndexByte(text, '\r'); first >= 0 {
		ends += bytes.Count(text[first:], []byte{'\r'}) - bytes.Count(text[first:], []byte("\r\n"))
	}
	if ends > 0 {
		p.Line, p.Column, text = p.Line+int64(ends), 0, text[LineStart(text, len(text)):]
	}
	p.Column += int64(utf8.RuneCount(text))
}

// StepBack returns the nearest position at or up to 3 bytes before text[at] that is
// inside neither a character nor a CRLF.
func StepBack(text []byte, at int) int {
	if at > 0 && text[at] == '\n' && text[at-1] == '\r' {
		return at - 1
	}
	for start := at; start >= 0 && start > at-utf8.UTFMax; start-- {
		if utf8.RuneStart(text[start]) {
			if text[start] < utf8.RuneSelf {
				break
			}
			return start
		}
	}
	return at
}

// LineStart returns the position after the last CR or LF before at, or 0.
func LineStart(text []byte, at int) int {
	for at > 0 && text[at-1] != '\n' && text[at-1] != '\r' {
		at--
	}
	return at
}

// LineEnd returns the position of the first CR or LF from at on, or len(text).
func LineEnd(text []byte, at int) int {
	// Not IndexByte over all the rest: a text with only CRs would make that quadratic.
	for ; at < len(text); at += 256 {
		piece := text[at:min(len(text), at+256)]
		feed := bytes.IndexByte(piece, '\n')
		if feed >= 0 {
			piece = piece[:feed]
		}
		if cr := bytes.IndexByte(piece, '\r'); cr >= 0 {
			return at + cr
		} else if feed >= 0 {
			return at + feed
		}
	}
	return len(text)
}

func appendCheckpoint(data []byte, p Place, blockStart int64) []byte {
	data = binary.LittleEndian.AppendUint64(data, uint64(p.Line))
	return binary.LittleEndian.AppendUint64(data, uint64(p.Column<<2|(blockStart-p.Offset)))
}

// Checkpoint returns a place in a document, at most a block or so before offset.
func (s *Segment) Checkpoint(r *store.Reader, document Span, offset int64) (Place, error) {
	block := offset / sieve.BlockSize
	if block*sieve.BlockSize < document.From+utf8.UTFMax {
		return Place{Offset: document.From}, nil
	}
	data, err := r.ReadOn(s.lines, block*checkpointSize, (block+1)*checkpointSize)
	if err != nil {
		return Place{}, err
	}
	line, column := int64(binary.LittleEndian.Uint64(data)), int64(binary.LittleEndian.Uint64(data[8:]))
	return Place{block*sieve.BlockSize - column&3, line, column >> 2}, nil
}
