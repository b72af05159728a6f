package segment

import (
	"context"
	"io"
	"sync"

	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

// A TextReader reads the text of one segment at a time, and keeps what it read last.
// It is for one goroutine. The zero value is ready once Segment is set.
type TextReader struct {
	Segment *Segment
	stored  store.Reader
	decoded decodedText
}

// Read returns the text in [from, to). The bytes belong to the reader, must not be changed,
// and are valid until its next Read.
func (r *TextReader) Read(from, to int64) ([]byte, error) {
	if r.Segment.compressed != nil {
		return r.decoded.read(r.Segment, &r.stored, from, to)
	}
	return r.stored.Read(r.Segment.text, from, to)
}

// Held returns the text of s that the reader still holds, if any, and where that starts.
func (r *TextReader) Held(s *Segment) (from int64, text []byte) {
	switch {
	case s.compressed == nil:
		return r.stored.Held(s.text)
	case r.decoded.segment == s:
		return r.decoded.from, r.decoded.text
	}
	return 0, nil
}

var spareReaders = sync.Pool{New: func() any { return new(TextReader) }}

// ReadAt implements [io.ReaderAt] over the text. It is safe for concurrent use.
func (s *Segment) ReadAt(p []byte, offset int64) (n int, err error) {
	r, _ := spareReaders.Get().(*TextReader)
	defer spareReaders.Put(r)
	r.Segment = s
	for n < len(p) {
		from := offset + int64(n)
		if from >= s.TextSize() {
			return n, io.EOF
		}
		text, err := r.Read(from, min(from+int64(min(streamStep, len(p)-n)), s.TextSize()))
		if err != nil {
			return n, err
		}
		n += copy(p[n:], text)
	}
	return n, nil
}

// streamStep is how much of a long span is read at a time.
const streamStep = 256 << 10

// Copy writes a span of the text to w.
func (s *Segment) Copy(ctx context.Context, w io.Writer, r *TextReader, span position.Span) error {
	r.Segment = s
	for at := span.From; at < span.To; at += streamStep {
		text, err := r.Read(at, min(at+streamStep, span.To))
		if err != nil {
			return err
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
