package segment

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

// A checkpoint is the line and column at the start of a sieve block. With one for each block,
// placing a match never takes counting lines over more than a block.
const checkpointSize = 16

func appendCheckpoint(data []byte, p position.Place, blockStart int64) []byte {
	data = binary.LittleEndian.AppendUint64(data, uint64(p.Line))
	return binary.LittleEndian.AppendUint64(data, uint64(p.Column<<2|(blockStart-p.Offset)))
}

// Checkpoint returns a place in a document, at most a block or so before offset.
func (s *Segment) Checkpoint(r *store.Reader, document position.Span, offset int64) (position.Place, error) {
	block := offset / sieve.BlockSize
	if block*sieve.BlockSize < document.From+utf8.UTFMax {
		return position.Place{Offset: document.From}, nil
	}
	data, err := r.ReadOn(s.lines, block*checkpointSize, (block+1)*checkpointSize)
	if err != nil {
		return position.Place{}, err
	}
	line, column := int64(binary.LittleEndian.Uint64(data)), int64(binary.LittleEndian.Uint64(data[8:]))
	return position.Place{Offset: block*sieve.BlockSize - column&3, Line: line, Column: column >> 2}, nil
}
