package store

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"github.com/concord-search/concord/internal/format/marker"
)

// A Snapshot is one committed state of a directory. It is safe for concurrent use.
type Snapshot struct {
	dir      string
	manifest *manifest
	closed   atomic.Bool
}

// Open returns the current state of dir. It never waits for a Writer, and a segment that cannot
// be opened does not fail it: see [Segment.Err].
//
// Reading changes no content. But when Open or a later read finds a segment damaged or unreadable, it
// sets that file's modification time if it may, so that the next Writer verifies the file.
func Open(dir string) (*Snapshot, error) {
	for {
		m, err := readCurrent(dir)
		if err != nil {
			return nil, err
		}
		s := openSegments(dir, m)
		if s.whole() || !s.Stale() {
			return s, nil
		}
		// A Writer committed, and removed a segment, after the manifest was read.
		if err := s.Close(); err != nil {
			return nil, err
		}
	}
}

func openSegments(dir string, m *manifest) *Snapshot {
	for _, segment := range m.segments {
		segment.open()
	}
	return &Snapshot{dir: dir, manifest: m}
}

// whole reports whether every segment could be opened.
func (s *Snapshot) whole() bool {
	return !slices.ContainsFunc(s.manifest.segments, func(segment *Segment) bool { return segment.err != nil })
}

// lacksFiles reports whether a segment is known to be missing or of the wrong size.
// One that merely could not be opened does not count.
func (s *Snapshot) lacksFiles() bool {
	return slices.ContainsFunc(s.manifest.segments, func(segment *Segment) bool { return isDamage(segment.err) })
}

// Root returns the record given to [Writer.Commit]. The caller must not change it.
func (s *Snapshot) Root() []byte { return s.manifest.root }

// Format returns the [FormatVersion] of the release that committed the snapshot.
func (s *Snapshot) Format() int { return s.manifest.format }

// Segments returns the segments given to [Writer.Commit], in the same order.
func (s *Snapshot) Segments() []*Segment { return slices.Clone(s.manifest.segments) }

// Stale reports whether the manifest has changed since the snapshot was opened.
func (s *Snapshot) Stale() bool {
	current, err := readRegularFile(filepath.Join(s.dir, manifestName))
	return err != nil || !bytes.Equal(current, s.manifest.encoded)
}

// Damaged returns a [DamagedError] for the manifest.
//
// It is for Concord's own use, on finding the root record impossible.
func (s *Snapshot) Damaged(cause error) error {
	return &DamagedError{filepath.Join(s.dir, manifestName), cause}
}

// VerifySpare checks the files that only a Writer reads, such as the copy of the manifest. A first
// commit that was cut short leaves none, and that is no damage.
//
// It is for Concord's own use. Index.Check of package index calls it.
func (s *Snapshot) VerifySpare() error {
	if s.closed.Load() {
		return &fs.PathError{Op: "verify", Path: s.dir, Err: fs.ErrClosed}
	}
	if _, err := readManifest(s.dir, spareName); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	_, err := readVerified(s.dir)
	return err
}

// Close closes the segments. Later reads fail with [fs.ErrClosed], and a second Close
// does nothing.
func (s *Snapshot) Close() error {
	s.closed.Store(true)
	var err error
	for _, segment := range s.manifest.segments {
		err = errors.Join(err, segment.close())
	}
	return err
}

// IsMarker reports whether a file of this name shows that its directory is a store.
//
// Deprecated: It was exported only for Concord's own packages, which no longer use it.
func IsMarker(name string) bool { return marker.MarksIndex(name) }
