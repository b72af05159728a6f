package grep

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sort"
	"sync"
)

const (
	maxSpooledInMemory = 64 << 20
	spoolBlock         = 256 << 10
)

// A spools holds the texts that have been extracted, which would cost too much to extract again. The first texts
// stay in memory. The rest go to one temporary file, which is unlinked at once where the system allows.
type spools struct {
	mu       sync.Mutex
	inMemory int
	file     *os.File
	size     int64
	leftAt   string
}

// A spool holds all the extracted text of one file.
type spool struct {
	*spools
	blocks  []block
	current []byte
	written int64
}

type block struct {
	end    int64  // The block ends at this offset in its spool.
	held   []byte // It is nil if the block is in the temporary file.
	stored int64  // The block ends at this offset in that file.
}

func (s *spool) Write(p []byte) (int, error) {
	s.current = append(s.current, p...)
	s.written += int64(len(p))
	if len(s.current) < spoolBlock {
		return len(p), nil
	}
	return len(p), s.flush()
}

func (s *spool) flush() (err error) {
	text := s.current
	s.current = nil
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(text) == 0 {
		return nil
	} else if s.inMemory+cap(text) <= maxSpooledInMemory {
		s.blocks = append(s.blocks, block{end: s.written, held: text})
		s.inMemory += cap(text)
		return nil
	}
	if s.file == nil {
		s.file, err = os.CreateTemp("", "concord-text-")
		if err != nil {
			return fmt.Errorf("its text does not fit in memory, nor in the temporary directory: %s", err.Error())
		} else if os.Remove(s.file.Name()) != nil {
			s.leftAt = s.file.Name()
		}
	}
	_, err = s.file.WriteAt(text, s.size)
	s.size += int64(len(text))
	s.blocks = append(s.blocks, block{end: s.written, stored: s.size})
	return err
}

// ReadAt reads the text. It may be called only after the last flush.
func (s *spool) ReadAt(p []byte, offset int64) (n int, err error) {
	for i := sort.Search(len(s.blocks), func(i int) bool { return s.blocks[i].end > offset }); n < len(p) && err == nil; i++ {
		if i == len(s.blocks) {
			return n, io.EOF
		}
		b := s.blocks[i]
		left := b.end - offset - int64(n)
		part := p[n:][:min(int64(len(p)-n), left)]
		if b.held != nil {
			copy(part, b.held[int64(len(b.held))-left:])
		} else {
			_, err = s.file.ReadAt(part, b.stored-left)
		}
		n += len(part)
	}
	return n, err
}

func (s *spools) close() (err error) {
	if s.file != nil {
		err = s.file.Close()
	}
	if s.leftAt != "" {
		err = errors.Join(err, os.Remove(s.leftAt))
	}
	s.file, s.leftAt = nil, ""
	return err
}
