package store

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/gofrs/flock"
	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/format/marker"
)

// A Writer makes the next state of a directory, which has one Writer at a time.
type Writer struct {
	// NoSync skips waiting for the disk. It is for a directory that will be thrown away.
	NoSync bool

	dir     string
	lock    *flock.Flock
	base    *Snapshot
	damage  error          // The damage that was found in the manifest or its spare copy.
	sealing errgroup.Group // It checksums and syncs sealed segments in the background.
	writing sync.WaitGroup // It counts the transactions that SegmentWriters have under way.

	provided map[uint64]bool // The ids of the segments that Import has verified.

	mu     sync.Mutex
	sealed []*Segment
	// verified is what earlier Writers have noted, and sound is what this one has found.
	verified, sound verifiedStamps
	// refusal is why nothing may be written: the Writer is closed, or it could not read
	// its base. A commit without the base would empty the index.
	refusal error
	// restarts counts the times that leftovers were removed. A SegmentWriter that began
	// at another count has lost its file.
	restarts int
}

// Begin locks dir, creating it if need be, and removes what an interrupted Writer
// left there. It fails with [ErrLocked] or [ErrForeign] at once.
func Begin(dir string) (*Writer, error) {
	if marker.IsReplica(dir) {
		return nil, fmt.Errorf("%s is a replica, which only its server may change; update the index that is published", dir)
	}
	return begin(dir)
}

func begin(dir string) (*Writer, error) {
	if err := os.MkdirAll(dir, dirMode); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(dir)
	if err := cmp.Or(err, fault.At(fault.Open, dir)); err != nil {
		return nil, err
	}
	if len(entries) > 0 && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return marker.MarksIndex(e.Name()) }) {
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

// openBase opens the state to start from. It falls back on the spare manifest only when
// the main one is known to be damaged, and on nothing only when both are.
func (w *Writer) openBase() error {
	var notesErr error
	w.verified, notesErr = readVerified(w.dir)
	w.sound = verifiedStamps{}
	m, err := readCurrent(w.dir)
	spare, spareErr := readManifest(w.dir, spareName)
	switch {
	case errors.Is(err, ErrNotFound):
		return nil
	case err != nil && !isDamage(err):
		return err
	case spareErr != nil && !isDamage(spareErr) && !errors.Is(spareErr, fs.ErrNotExist) && err != nil:
		return spareErr
	case err != nil:
		m = spare
		w.damage = err
	case isDamage(spareErr):
		w.damage = spareErr
	case isDamage(notesErr):
		w.damage = notesErr
	}
	if m == nil {
		return nil
	}
	w.base = openSegments(w.dir, m)
	if !w.base.lacksFiles() || spare == m || isDamage(spareErr) || errors.Is(spareErr, fs.ErrNotExist) {
		return nil
	}
	if spareErr != nil {
		return errors.Join(spareErr, w.base.Close())
	}

	// A sound manifest whose files are not here may be another index's.
	other := openSegments(w.dir, spare)
	if !other.lacksFiles() {
		w.damage = w.base.Damaged(errors.New("it lists files that are not there"))
		w.base, other = other, w.base
	}
	return other.Close()
}

// Base returns the state that the Writer starts from, which it closes; or nil for
// none. If the manifest or its spare copy was damaged, the error is a [DamagedError],
// and the state is that of the other, if it was sound. A commit mends both. Any other
// error means that the Writer is closed, or that [Writer.Restart] failed.
func (w *Writer) Base() (*Snapshot, error) {
	if err := w.usable(); err != nil {
		return nil, err
	}
	return w.base, w.damage
}

func (w *Writer) usable() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.refusal
}

func (w *Writer) refuse(reason error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.refusal = reason
	w.restarts++
}

// Commit makes root and segments the state of the directory, durably. A segment
// comes from the base or from [SegmentWriter.Seal]. If Commit fails, the directory
// is in the old state or the new.
func (w *Writer) Commit(ctx context.Context, root []byte, segments []*Segment) error {
	if err := cmp.Or(w.usable(), w.sealing.Wait(), ctx.Err()); err != nil {
		return err
	}
	if err := w.replaceBoth(encodeManifest(root, segments)); err != nil {
		return err
	}
	w.noteVerified(segments)
	return nil
}

func (w *Writer) replaceBoth(encoded []byte) error {
	for _, name := range []string{manifestName, spareName} {
		if err := w.replace(name, encoded); err != nil {
			return err
		}
	}
	return nil
}

// replace gives a manifest new content in one rename.
func (w *Writer) replace(name string, content []byte) error {
	path, draft := filepath.Join(w.dir, name), filepath.Join(w.dir, draftName)
	if current, err := readRegularFile(path); err == nil && bytes.Equal(current, content) {
		return nil
	}
	if err := fault.Do(fault.Write, draft, func() error { return os.WriteFile(draft, content, fileMode) }); err != nil {
		return err
	}
	// The names of new segments must be on disk before a manifest that lists them.
	if !w.NoSync {
		if err := cmp.Or(syncFile(draft, os.O_RDWR), syncDir(w.dir)); err != nil {
			return err
		}
	}
	if err := retryWhileBusy(fault.Rename, path, func() error { return os.Rename(draft, path) }); err != nil || w.NoSync {
		return err
	}
	return syncDir(w.dir)
}

// Restart is Close and Begin without letting go of the lock. If it fails, the Writer
// refuses to write until another Restart succeeds.
//
// It is for Concord's own use, in making one commit after another.
func (w *Writer) Restart() error {
	if errors.Is(w.usable(), errWriterClosed) {
		return errWriterClosed
	}
	w.refuse(errAbandoned)
	err := errors.Join(w.finish(), w.openBase())
	w.refuse(err)
	return err
}

// Close removes the segments that no manifest lists, and unlocks the directory. Later
// calls of other methods fail with [fs.ErrClosed]. A second Close does nothing, since by
// then the directory may belong to another Writer.
func (w *Writer) Close() error {
	if errors.Is(w.usable(), errWriterClosed) {
		return nil
	}
	w.refuse(errWriterClosed)
	return errors.Join(w.finish(), w.lock.Unlock())
}

func (w *Writer) finish() error {
	w.writing.Wait()
	_ = w.sealing.Wait() // Commit reports this error, and without a commit it does not matter.
	var err error
	if w.base != nil {
		err = w.base.Close()
	}
	for _, segment := range w.sealed {
		err = errors.Join(err, segment.close())
	}
	w.base = nil
	w.damage = nil
	w.sealed = nil
	w.sealing = errgroup.Group{}
	w.removeLeftovers()
	return err
}

// removeLeftovers deletes the segments that no manifest lists. It goes by the manifests on disk, since a commit that failed may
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
			delete(w.provided, id)
		}
	}
}
