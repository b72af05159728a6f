package store

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/blevesearch/mmap-go"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/base/pages"
)

// A Segment is an immutable bbolt file of sections. It is safe for concurrent use
// until the Snapshot or Writer that it came from is closed.
type Segment struct {
	id       uint64
	path     string
	size     int64
	checksum uint32
	sections []*Section

	err error // Why the file could not be opened.

	mu        sync.RWMutex // It is held for reading while fd or mapped is in use.
	file      *os.File     // It is nil once the segment is closed.
	fd        uintptr
	mapped    mmap.MMap
	closed    atomic.Bool // A Reader checks this even for bytes that it still holds.
	suspected atomic.Bool // The file has been marked for the next Writer to verify.
	mustWait  atomic.Bool // The system cannot do what readCached asks.
}

func newSegment(dir string, id uint64) *Segment {
	return &Segment{id: id, path: filepath.Join(dir, fmt.Sprintf("%016x%s", id, segmentExt))}
}

// Size returns the size of the file.
func (s *Segment) Size() int64 { return s.size }

// Section returns the section of that name, which is empty if none was written.
func (s *Segment) Section(name string) *Section {
	for _, section := range s.sections {
		if section.name == name {
			return section
		}
	}
	return s.newSection(name)
}

// Err reports a file that is missing, unreadable or of the wrong size. Every read
// from such a segment fails with the same error.
func (s *Segment) Err() error { return s.err }

// Damaged returns a [DamagedError] for the segment.
//
// It is for Concord's own use, on finding the content of a section impossible.
func (s *Segment) Damaged(cause error) error {
	s.suspect()
	return &DamagedError{s.path, cause}
}

// Verify reads the whole file and compares it with its checksum.
func (s *Segment) Verify(ctx context.Context) error {
	sum, err := s.sum(ctx)
	if err == nil && sum != s.checksum {
		return s.Damaged(errChecksum)
	}
	return err
}

func (s *Segment) sum(ctx context.Context) (sum uint32, err error) {
	buffer := make([]byte, min(s.size, 256<<10))
	for at := int64(0); at < s.size; at += int64(len(buffer)) {
		buffer = buffer[:min(int64(len(buffer)), s.size-at)]
		if err := errors.Join(ctx.Err(), s.readAt(buffer, at)); err != nil {
			return 0, err
		}
		sum = crc32.Update(sum, crc32.IEEETable, buffer)
	}
	return sum, nil
}

func (s *Segment) open() {
	file, size, err := openRegularFile(s.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		s.err = s.Damaged(errMissing)
	case err != nil:
		s.err = err
	case size != s.size:
		s.err = errors.Join(s.Damaged(fmt.Errorf("it has %d bytes and should have %d", size, s.size)), file.Close())
	default:
		s.file, s.fd = file, file.Fd()
	}
}

func (s *Segment) close() (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.mapped != nil {
		err = s.mapped.Unmap()
	}
	if s.file != nil {
		err = errors.Join(err, s.file.Close())
	}
	s.file, s.mapped = nil, nil
	s.closed.Store(true)
	return err
}

// readAt fills p from the file, by the quickest of three ways that works.
func (s *Segment) readAt(p []byte, offset int64) error {
	if err := fault.At(fault.Read, s.path); err != nil {
		s.suspect()
		return err
	}
	s.mu.RLock()
	defer s.mu.RUnlock()
	switch {
	case s.err != nil:
		return s.err
	case s.file == nil:
		return s.errClosed()
	case offset < 0 || offset > s.size: // The offset came from a damaged table.
		return s.Damaged(errors.New("a read lies outside it"))
	case s.copyMapped(p, offset) || s.readCached(p, offset):
		return nil
	}
	_, err := s.file.ReadAt(p, offset)
	if errors.Is(err, io.EOF) {
		return s.Damaged(errors.New("a read ran past its end"))
	} else if err != nil {
		s.suspect()
	}
	return err
}

func (s *Segment) errClosed() error {
	return &fs.PathError{Op: "read", Path: s.path, Err: fs.ErrClosed}
}

// readCached reports whether the page cache could fill p at once.
func (s *Segment) readCached(p []byte, offset int64) bool {
	if s.mustWait.Load() {
		return false
	}
	n, isSupported := pages.ReadCached(s.fd, p, offset)
	if !isSupported {
		s.mustWait.Store(true)
	}
	return isSupported && n == len(p)
}
