package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/gofrs/flock"
	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/fault"
)

// Only the owner may read an index: it holds the text of every document.
const (
	dirMode  = 0o700
	fileMode = 0o600
)

// A Writer makes the next state of a directory, which has one Writer at a time.
type Writer struct {
	// NoSync skips waiting for the disk. It is for a directory that will be thrown away.
	NoSync bool

	dir     string
	lock    *flock.Flock
	base    *Snapshot
	damage  error
	sealing errgroup.Group
	writing sync.WaitGroup // the transactions of SegmentWriters

	mu     sync.Mutex
	sealed []*Segment
}

// Begin locks dir, creating it if need be, and removes what an interrupted Writer
// left there. It fails with [ErrLocked] or [ErrForeign] at once.
func Begin(dir string) (*Writer, error) {
	if err := os.MkdirAll(dir, dirMode); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	if len(entries) > 0 && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return IsMarker(e.Name()) }) {
		return nil, fmt.Errorf("%s %w", dir, ErrForeign)
	}
	w := &Writer{dir: dir, lock: flock.New(filepath.Join(dir, lockName), flock.SetPermissions(fileMode))}
	if locked, err := w.lock.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, fmt.Errorf("%w on %s", ErrLocked, dir)
	}
	if err := w.openBase(); err != nil {
		return nil, errors.Join(err, w.lock.Unlock())
	}
	w.removeLeftovers()
	return w, nil
}

func (w *Writer) openBase() error {
	m, err := readCurrent(w.dir)
	spare, spareErr := readManifest(w.dir, spareName)
	switch damaged := new(DamagedError); {
	case errors.As(err, &damaged):
		m, w.damage = spare, err
	case errors.Is(err, ErrNotFound):
	case err != nil:
		return err
	case errors.As(spareErr, &damaged):
		w.damage = spareErr
	}
	if m == nil {
		return nil
	}
	if w.base = openSegments(w.dir, m); w.base.whole() || spare == nil || spare == m {
		return nil
	}
	// A sound manifest whose files are not here may be another index's.
	other := openSegments(w.dir, spare)
	if other.whole() {
		w.damage = w.base.Damaged(errors.New("it lists files that are not there"))
		w.base, other = other, w.base
	}
	return other.Close()
}

// Base returns the state that the Writer starts from, which it closes; or nil for
// none. If the manifest or its spare copy was damaged, the error says so, and the
// state is that of the other, if it was sound. A commit mends both.
func (w *Writer) Base() (*Snapshot, error) { return w.base, w.damage }

// Commit makes root and segments the state of the directory, durably. A segment
// comes from the base or from [SegmentWriter.Seal]. If Commit fails, the directory
// is in the old state or the new.
func (w *Writer) Commit(ctx context.Context, root []byte, segments []*Segment) error {
	if err := errors.Join(w.sealing.Wait(), ctx.Err()); err != nil {
		return err
	}
	encoded := encodeManifest(root, segments)
	for _, name := range []string{manifestName, spareName} {
		if err := w.replace(ctx, name, encoded); err != nil {
			return err
		}
	}
	return nil
}

func (w *Writer) replace(ctx context.Context, name string, content []byte) error {
	path, draft := filepath.Join(w.dir, name), filepath.Join(w.dir, draftName)
	if current, err := readRegularFile(path); err == nil && bytes.Equal(current, content) {
		return nil
	}
	if err := fault.Do(ctx, "write", func() error { return os.WriteFile(draft, content, fileMode) }); err != nil {
		return err
	}
	// The names of new segments must be on disk before a manifest that lists them.
	if err := errors.Join(w.sync(ctx, draft, os.O_RDWR), w.syncDir(ctx)); err != nil {
		return err
	}
	if err := fault.Do(ctx, "rename", func() error { return os.Rename(draft, path) }); err != nil {
		return err
	}
	return w.syncDir(ctx)
}

func (w *Writer) syncDir(ctx context.Context) error {
	if runtime.GOOS == "windows" {
		return nil // it cannot sync a directory, and journals renames by itself
	}
	return w.sync(ctx, w.dir, os.O_RDONLY)
}

func (w *Writer) sync(ctx context.Context, path string, access int) error {
	if w.NoSync {
		return nil
	}
	file, err := os.OpenFile(path, access, 0)
	if err != nil {
		return err
	}
	return errors.Join(fault.Do(ctx, "sync", file.Sync), file.Close())
}

// Restart is Close and Begin without letting go of the lock.
func (w *Writer) Restart() error { return errors.Join(w.finish(), w.openBase()) }

// Close removes the segments that no manifest lists, and unlocks the directory.
func (w *Writer) Close() error { return errors.Join(w.finish(), w.lock.Unlock()) }

func (w *Writer) finish() error {
	w.writing.Wait()
	_ = w.sealing.Wait() // Commit reports this; without a commit it does not matter
	var err error
	if w.base != nil {
		err = w.base.Close()
	}
	for _, segment := range w.sealed {
		err = errors.Join(err, segment.close())
	}
	w.base, w.damage, w.sealed, w.sealing = nil, nil, nil, errgroup.Group{}
	w.removeLeftovers()
	return err
}

// removeLeftovers goes by the manifests on disk, since a commit that failed may
// still have landed. What it cannot remove, such as a file that a reader holds open
// on Windows, the next Writer will.
func (w *Writer) removeLeftovers() {
	_ = os.Remove(filepath.Join(w.dir, draftName))
	listed := map[uint64]bool{}
	for _, name := range []string{manifestName, spareName} {
		m, err := readManifest(w.dir, name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return
		}
		for _, segment := range m.segments {
			listed[segment.id] = true
		}
	}
	entries, _ := os.ReadDir(w.dir)
	for _, entry := range entries {
		id, err := strconv.ParseUint(strings.TrimSuffix(entry.Name(), segmentExt), 16, 64)
		if path := newSegment(w.dir, id).path; err == nil && !listed[id] && filepath.Base(path) == entry.Name() {
			_ = os.Remove(path)
		}
	}
}
