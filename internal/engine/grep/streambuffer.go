package grep

import (
	"errors"
	"io"

	"github.com/concord-search/concord/internal/engine/search"
)

// maxHeld is the most that is kept of a text that can be read again. A search needs more only when
// an expression runs on through a very long line.
const maxHeld = 16 << 20

var errShrank = errors.New("it shrank while it was being read")

// A streamBuffer is a [search.Stream] over a reader. It holds the part of the text that is in use.
type streamBuffer struct {
	reader rewinder
	slack  int64 // This much is kept before the offset that was released.

	held     []byte // This is a part of buffer.
	buffer   []byte
	base     int64 // This is the offset of held in the text.
	ended    bool  // The text ends where held does.
	keepFrom int64
	furthest int64
}

// A rewinder is the reader from which a streamBuffer gets its text.
type rewinder interface {
	io.Reader
	// rewind makes the next Read start at or before an offset, and returns where.
	rewind(offset int64) (int64, error)
	// canRewind reports false for a pipe.
	canRewind() bool
}

// reset starts on another text, in the same buffer.
func (w *streamBuffer) reset(r rewinder, slack int64) {
	*w = streamBuffer{reader: r, slack: slack, buffer: w.buffer, held: w.buffer[:0]}
}

func (w *streamBuffer) end() int64 { return w.base + int64(len(w.held)) }

func (w *streamBuffer) Release(offset int64) { w.keepFrom = offset - w.slack }

func (w *streamBuffer) Read(from, to int64) ([]byte, error) {
	text, err := w.Peek(from, int(to-from))
	return text[:min(int64(len(text)), to-from)], err
}

func (w *streamBuffer) Peek(from int64, least int) (_ []byte, err error) {
	if from < w.base {
		w.held = w.buffer[:0]
		w.ended = false
		w.keepFrom = from - w.slack
		w.base, err = w.reader.rewind(max(w.keepFrom, 0))
	}
	for err == nil && w.end() < from+int64(least) && !w.ended {
		err = w.fill(from)
	}
	if err != nil {
		return nil, err
	}
	return w.held[min(from-w.base, int64(len(w.held))):], nil
}

// fill reads once more, and keeps at least the text from an offset on.
func (w *streamBuffer) fill(from int64) error {
	const readSize = search.StreamStep
	keep := min(w.keepFrom, from)
	if len(w.held) > maxHeld && w.reader.canRewind() {
		keep = from - w.slack
	}
	unwanted := min(max(keep-w.base, 0), int64(len(w.held)))
	w.held = w.held[unwanted:]
	w.base += unwanted
	if cap(w.held)-len(w.held) < readSize {
		// With as much room again as is held, each byte is moved about once.
		if needed := len(w.held) + max(len(w.held), readSize); needed > len(w.buffer) {
			w.buffer = make([]byte, needed+max(needed/4, readSize))
		}
		w.held = append(w.buffer[:0], w.held...)
	} else if len(w.held) < readSize/8 { // Moving so little is cheap, and keeps to memory that is in the cache.
		w.held = append(w.buffer[:0], w.held...)
	}
	n, err := w.reader.Read(w.held[len(w.held):][:readSize])
	w.held = w.held[:len(w.held)+n]
	w.furthest = max(w.furthest, w.end())
	if !errors.Is(err, io.EOF) {
		return err
	}
	w.ended = true
	if w.end() < w.furthest {
		return errShrank
	}
	return nil
}
