package segment

import (
	"context"
	"io"

	"github.com/concord-search/concord/internal/position"
	"github.com/concord-search/concord/internal/words"
	"github.com/concord-search/concord/store"
)

// A TextReader reads the text of one segment at a time, and keeps what it read last.
// It is for one goroutine. The zero value is ready once Segment is set.
type TextReader struct {
	Segment *Segment
	stored  store.Reader
}

// Read returns the text from up to to. The bytes belong to the reader, must not be changed,
// and are valid until its next Read.
func (r *TextReader) Read(from, to int64) ([]byte, error) {
	return r.stored.Read(r.Segment.text, from, to)
}

// Held returns the text of s that the reader still holds, if any, and where that starts.
func (r *TextReader) Held(s *Segment) (from int64, text []byte) { return r.stored.Held(s.text) }

// ReadAt implements [io.ReaderAt] over the text. It is safe for concurrent use.
func (s *Segment) ReadAt(p []byte, offset int64) (int, error) { return s.text.ReadAt(p, offset) }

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

// CountWords adds the words of whole documents to tally, just as their Analyzer counted them.
func (s *Segment) CountWords(ctx context.Context, tally *words.Tally, r *TextReader, documents position.Span) error {
	r.Segment = s
	for at := documents.From; at < documents.To && ctx.Err() == nil; at += streamStep {
		to := min(at+streamStep, documents.To)
		around := documents.Clamp(at-words.Context, to+words.Context)
		text, err := r.Read(around.From, around.To)
		if err != nil {
			return err
		}
		tally.Add(text, int(at-around.From), int(to-around.From))
	}
	return ctx.Err()
}
