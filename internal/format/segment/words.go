package segment

import (
	"errors"

	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/store"
)

// A WordReader reads the word index of one segment at a time. It is a [wordindex.Reader], and is for one
// goroutine. The zero value is ready for [WordReader.Open].
type WordReader struct {
	segment *Segment
	section *store.Section
	stored  store.Reader
}

// Open turns the reader to a segment, and returns the parts of its word index. A segment of an older format has none.
func (r *WordReader) Open(s *Segment) ([]*wordindex.Part, error) {
	if r.segment != s {
		r.segment, r.section = s, s.File.Section(wordsSection)
	}
	if parts := s.wordParts.Load(); parts != nil {
		return *parts, nil
	} else if r.section.Size() == 0 {
		return nil, nil
	}
	parts, err := wordindex.Open(r, r.section.Size(), s.TextSize())
	if err != nil {
		return nil, r.Blame(err)
	}
	s.wordParts.Store(&parts)
	return parts, nil
}

// Read returns a range of the stored word index.
func (r *WordReader) Read(from, to int64) ([]byte, error) { return r.stored.Read(r.section, from, to) }

// Blame turns an error that says that the word index is malformed into damage of its file.
func (r *WordReader) Blame(err error) error {
	if errors.Is(err, wire.ErrMalformed) {
		return r.segment.File.Damaged(err)
	}
	return err
}
