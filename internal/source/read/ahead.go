package read

import (
	"errors"
	"io"
	"slices"
)

// maxAhead is the most bytes that are read before they are asked for.
const maxAhead = 64 << 10

// An Ahead is a read-ahead buffer. It serves many small reads that go forwards through a text with a few large ones.
// The zero value is ready, and is for one goroutine.
type Ahead struct {
	source io.ReaderAt
	base   int64
	held   []byte
	ended  bool
	ahead  int64 // This many extra bytes are read. It grows while each read closely follows the last.
}

// Read returns the bytes of source in [from, to), or fewer at the ends of source. They are valid until the next Read.
// Unless mayReadAhead is set, no byte past the range is asked for, since a pipe might block on it.
func (r *Ahead) Read(source io.ReaderAt, from, to int64, mayReadAhead bool) ([]byte, error) {
	from = max(from, 0)
	to = max(to, from)
	end := r.base + int64(len(r.held))
	if source != r.source || from < r.base || to > end && !r.ended {
		if mayReadAhead && source == r.source && from >= r.base && from < end+4096 {
			r.ahead = min(2*r.ahead+1024, maxAhead)
		} else {
			r.ahead = 0
		}
		size := int(to - from + r.ahead)
		r.held = slices.Grow(r.held[:0], size)[:size]
		n, err := source.ReadAt(r.held, from)
		r.source = source
		r.base = from
		r.held = r.held[:n]
		r.ended = n < size
		if err != nil && !errors.Is(err, io.EOF) {
			r.source = nil
			return nil, err
		}
	}
	size := int64(len(r.held))
	return r.held[min(from-r.base, size):min(to-r.base, size)], nil
}
