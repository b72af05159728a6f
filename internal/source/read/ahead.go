package read

import (
	"errors"
	"io"
	"slices"
)

// This file serves many small reads that go forwards through a text with few large ones.

const maxAhead = 64 << 10

// An Ahead keeps what it read last. The zero value is ready, and is for one goroutine.
type Ahead struct {
	source io.ReaderAt
	base   int64
	held   []byte
	ended  bool
	ahead  int64 // grows while each read follows closely on the last
}

// Read returns the text of source from up to to, or less at its ends. It is valid until the next Read.
// Unless mayReadAhead is set, nothing past to is asked for, as a pipe might make that wait.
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
		r.source, r.base, r.held, r.ended = source, from, r.held[:n], n < size
		if err != nil && !errors.Is(err, io.EOF) {
			r.source = nil
			return nil, err
		}
	}
	size := int64(len(r.held))
	return r.held[min(from-r.base, size):min(to-r.base, size)], nil
}
