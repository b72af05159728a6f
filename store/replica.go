package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/concord-search/concord/internal/format/marker"
)

// IsReplica reports whether dir has been given to [BeginReplica].
//
// Deprecated: It was exported only for Concord's own packages, which no longer use it.
func IsReplica(dir string) bool { return marker.IsReplica(dir) }

// Export returns the manifest, and the content of each file that it lists under its name. A name never
// stands for other content, in any directory. The files can be read until the Snapshot is closed.
//
// It is for Concord's own use, in copying an index to other machines.
func (s *Snapshot) Export() (manifest []byte, files map[string]*io.SectionReader) {
	files = map[string]*io.SectionReader{}
	for _, segment := range s.manifest.segments {
		files[segment.Name()] = io.NewSectionReader(wholeFile{segment}, 0, segment.size)
	}
	return s.manifest.encoded, files
}

// Name returns the name of the segment's file.
//
// It is for Concord's own use, in copying an index to other machines.
func (s *Segment) Name() string { return filepath.Base(s.path) }

type wholeFile struct{ *Segment }

func (f wholeFile) ReadAt(p []byte, offset int64) (int, error) {
	if err := f.readAt(p, offset); err != nil {
		return 0, err
	}
	return len(p), nil
}

// BeginReplica is [Begin] for a directory that [Writer.Import] is to fill. It refuses one that
// holds an index of its own, as Begin refuses a replica.
//
// It is for Concord's own use.
func BeginReplica(dir string) (*Writer, error) {
	w, err := begin(dir)
	if err != nil || marker.IsReplica(dir) {
		return w, err
	}
	if w.base != nil || w.damage != nil {
		err = fmt.Errorf("%s holds an index of its own", dir)
	} else {
		err = os.WriteFile(filepath.Join(dir, replicaName), nil, fileMode)
	}
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// A Fetcher writes the content of a file that [Snapshot.Export] has named.
type Fetcher func(ctx context.Context, name string, size int64, content io.Writer) error

// Import commits the state that [Snapshot.Export] gave. It verifies every file, and fetches those that
// are missing or damaged. If it fails, the directory is in the old state or the new, and the files
// that did arrive are kept for the next try.
//
// It is for Concord's own use.
func (w *Writer) Import(ctx context.Context, manifest []byte, fetch Fetcher) error {
	m, err := parseManifest(w.dir, manifestName, manifest)
	if err := cmp.Or(w.usable(), err); err != nil {
		return err
	}
	for _, s := range m.segments {
		if err := w.provide(ctx, s, fetch); err != nil {
			return err
		}
	}
	if err := w.replaceBoth(manifest); err != nil {
		return err
	}
	return w.Restart()
}

// provide sees to it that a segment's file is there and sound.
func (w *Writer) provide(ctx context.Context, s *Segment, fetch Fetcher) error {
	if w.provided[s.id] {
		return nil
	}
	err := s.verifyAlone(ctx)
	if isDamage(err) {
		err = s.fetch(ctx, fetch)
	}
	if w.provided == nil {
		w.provided = map[uint64]bool{}
	}
	w.provided[s.id] = err == nil
	return err
}

// verifyAlone verifies a file that no Snapshot has opened.
func (s *Segment) verifyAlone(ctx context.Context) error {
	own := &Segment{path: s.path, size: s.size, checksum: s.checksum}
	own.open()
	return errors.Join(cmp.Or(own.err, own.Verify(ctx)), own.close())
}

func (s *Segment) fetch(ctx context.Context, fetch Fetcher) error {
	// A reader that has the damaged file open must not see it change.
	if err := os.Remove(s.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	file, err := os.OpenFile(s.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, fileMode)
	if err != nil {
		return err
	}
	if err := errors.Join(fetch(ctx, s.Name(), s.size, file), file.Sync(), file.Close()); err != nil {
		return err
	}
	return s.verifyAlone(ctx)
}
