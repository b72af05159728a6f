package segment

import (
	"sync"
	"sync/atomic"

	"github.com/concord-search/concord/internal/format/compress"
)

// CodebookParts is the number of parts in which a codebook is loaded.
const CodebookParts = 16

// A sharedCodebook is loaded a part at a time, from whichever segment needs it first. A part
// that fails is tried again, since the fault may pass, or another segment's copy may be sound.
type sharedCodebook struct {
	allocate sync.Once
	book     *compress.Codebook
	complete atomic.Bool
	parts    [CodebookParts]struct {
		sync.Mutex
		loaded bool
	}
}

// NeedsCodebook reports whether reading the text would have to load a codebook first.
func (s *Segment) NeedsCodebook() bool {
	return s.compressed != nil && !s.compressed.codebook.complete.Load()
}

// LoadCodebookPart loads one part of the codebook of a compressed segment.
// Reading the text loads the codebook anyway. But loading takes a third as long
// as a whole search for a rare word, nearly all of it in touching fresh memory,
// so it pays to share the parts among workers.
func (s *Segment) LoadCodebookPart(n int) error {
	shared := s.compressed.codebook
	shared.allocate.Do(func() { shared.book = new(compress.Codebook) })
	part := &shared.parts[n]
	part.Lock()
	defer part.Unlock()
	if part.loaded {
		return nil
	}
	section := s.File.Section(codebookSection)
	partSize := int64(len(shared.book) / CodebookParts)
	from, to := min(int64(n)*partSize, section.Size()), min(int64(n+1)*partSize, section.Size())
	_, err := section.ReadAt(shared.book[from:to], from)
	part.loaded = err == nil
	return err
}

func (s *Segment) codebook() (*compress.Codebook, error) {
	if s.NeedsCodebook() {
		for n := range CodebookParts {
			if err := s.LoadCodebookPart(n); err != nil {
				return nil, err
			}
		}
		s.compressed.codebook.complete.Store(true)
	}
	return s.compressed.codebook.book, nil
}
