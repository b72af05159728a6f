package segment

import (
	"context"
	"io"

	"github.com/concord-search/concord/internal/words"
	"github.com/concord-search/concord/store"
)

const streamStep = 256 << 10

// Copy writes a span of the text to w.
func (s *Segment) Copy(ctx context.Context, w io.Writer, r *store.Reader, span Span) error {
	for at := span.From; at < span.To; at += streamStep {
		text, err := r.Read(s.Text, at, min(at+streamStep, span.To))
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

// CountWords adds the words of whole documents to tally, as their Analyzer did.
func (s *Segment) CountWords(ctx context.Context, tally *words.Tally, r *store.Reader, documents Span) error {
	for at := documents.From; at < documents.To && ctx.Err() == nil; at += streamStep {
		to := min(at+streamStep, documents.To)
		around := documents.Clamp(at-words.Context, to+words.Context)
		text, err := r.Read(s.Text, around.From, around.To)
		if err != nil {
			return err
		}
		tally.Add(text, int(at-around.From), int(to-around.From))
	}
	return ctx.Err()
}
