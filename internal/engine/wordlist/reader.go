package wordlist

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
)

// stepSize is how much is read at once. A word that is longer is cut into several.
const stepSize = 64 << 10

// A step is a part of a text, with its words.
type step struct {
	words.Splitter
	text   []byte
	base   int64 // This is the offset of text in its document.
	size   int
	isLast bool
}

// A reader goes through texts in steps. The zero value is ready.
type reader struct{ step }

// each calls use for each step of a text. read may return less than it is asked for only at the end of the text.
func (r *reader) each(ctx context.Context, read func(from, to int64) ([]byte, error), use func(*step) error) error {
	s := &r.step
	for s.base, s.isLast = 0, false; !s.isLast; s.base += int64(s.size) {
		text, err := read(s.base, s.base+stepSize)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		s.size, s.isLast = len(text), len(text) < stepSize
		if !s.isLast {
			s.size = cmp.Or(words.SafeCut(text), position.StepBack(text, len(text)-1))
		}
		s.text = text[:s.size:len(text)]
		s.Split(s.text)
		if err := use(s); err != nil {
			return err
		}
	}
	return nil
}

// A counter counts all the words of one text after another. The zero value is ready, and is for one goroutine.
type counter struct {
	reader reader
	buffer []byte
}

// Count returns the number of words in a text.
func (c *counter) Count(ctx context.Context, text io.ReaderAt) (count int64, err error) {
	c.buffer = slices.Grow(c.buffer[:0], stepSize)[:stepSize]
	err = c.reader.each(ctx, func(from, _ int64) ([]byte, error) {
		n, err := text.ReadAt(c.buffer, from)
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return c.buffer[:n], err
	}, func(s *step) error {
		count += int64(len(s.Starts))
		return nil
	})
	return count, err
}
