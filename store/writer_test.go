package store

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/test/testkit"
)

func readText(t *testing.T, dir string) string {
	t.Helper()
	section := open(t, dir).Segments()[0].Section("text")
	text, err := new(Reader).Read(section, 0, section.Size())
	testkit.Must(t, err)
	return string(text)
}

// failing makes one kind of step fail on the files whose names end so.
func failing(dir string, step fault.Step, ending string, cause error) (remove func()) {
	return fault.Inject(dir, func(s fault.Step, path string) error {
		if s == step && strings.HasSuffix(path, ending) {
			return cause
		}
		return nil
	})
}

func TestAClosedWriterTouchesNothing(t *testing.T) {
	dir := t.TempDir()
	commitText(t, dir, []byte("first"), Layout{})
	closed, err := Begin(dir)
	testkit.Must(t, err)
	begun := closed.NewSegment(t.Context())
	testkit.Must(t, closed.Close())

	next, err := Begin(dir)
	testkit.Must(t, err)
	defer next.Close()
	building := next.NewSegment(t.Context())
	_, err = building.Section("text", Layout{}).Write([]byte("second"))
	testkit.Must(t, err)
	segment, err := building.Seal()
	testkit.Must(t, err)
	if _, err := building.Seal(); err == nil {
		t.Error("a segment was sealed twice")
	}

	_, baseErr := closed.Base()
	_, begunErr := begun.Seal()
	_, newErr := closed.NewSegment(t.Context()).Seal()
	for i, err := range []error{baseErr, begunErr, newErr, closed.Restart(), closed.Commit(t.Context(), nil, nil)} {
		if !errors.Is(err, fs.ErrClosed) {
			t.Errorf("call %d after Close returned %v", i, err)
		}
	}
	testkit.Must(t, closed.Close())
	testkit.Must(t, next.Commit(t.Context(), nil, []*Segment{segment}))
	if got := readText(t, dir); got != "second" {
		t.Errorf("the text is %q", got)
	}
}

func TestAWriterThatCannotReadItsBaseCannotCommit(t *testing.T) {
	dir := t.TempDir()
	commitText(t, dir, []byte("text"), Layout{})
	w, err := Begin(dir)
	testkit.Must(t, err)
	defer w.Close()
	remove := failing(dir, fault.Read, manifestName, syscall.ETIMEDOUT)
	restartErr := w.Restart()
	remove()
	if _, err := w.Base(); restartErr == nil || err == nil || isDamage(err) || w.Commit(t.Context(), nil, nil) == nil {
		t.Errorf("Restart: %v; Base: %v", restartErr, err)
	}
	testkit.Must(t, w.Restart())
	if base, err := w.Base(); base == nil || err != nil {
		t.Errorf("after the fault has passed: %v", err)
	}
}

func TestADamagedManifestWaitsForASpareThatCannotBeRead(t *testing.T) {
	dir := t.TempDir()
	commitText(t, dir, []byte("text"), Layout{})
	testkit.WriteFiles(t, dir, map[string]string{manifestName: "rubbish"})
	defer failing(dir, fault.Read, spareName, syscall.ETIMEDOUT)()
	if _, err := Begin(dir); !errors.Is(err, syscall.ETIMEDOUT) {
		t.Errorf("Begin returned %v", err)
	}
}

func TestAReadThatFailsIsNoDamage(t *testing.T) {
	dir := t.TempDir()
	commitText(t, dir, []byte("text"), Layout{})
	segment := open(t, dir).Segments()[0]
	// A handle that is open for writing alone makes the system itself refuse the read.
	file, err := os.OpenFile(segment.path, os.O_WRONLY, 0)
	testkit.Must(t, errors.Join(err, segment.file.Close()))
	segment.file, segment.fd = file, file.Fd()
	if err := segment.Verify(t.Context()); err == nil || isDamage(err) {
		t.Errorf("Verify returned %v", err)
	}
}

func TestADiskThatCannotSyncADirectoryIsUsable(t *testing.T) {
	for _, refusal := range []error{syscall.EINVAL, syscall.ENOTSUP} {
		dir := t.TempDir()
		w, err := Begin(dir)
		testkit.Must(t, err)
		remove := failing(dir, fault.Sync, dir, refusal)
		err = w.Commit(t.Context(), nil, nil)
		remove()
		testkit.Must(t, errors.Join(err, w.Close()))
	}
}

// On Windows the file is as large as bbolt's map, which once grew at every transaction.
func TestAFileInTheMakingStaysInProportion(t *testing.T) {
	w, err := Begin(t.TempDir())
	testkit.Must(t, err)
	defer w.Close()
	building := w.NewSegment(t.Context())
	section := building.Section("text", Layout{})
	for range 10 {
		_, err := section.Write(make([]byte, 1<<18))
		testkit.Must(t, errors.Join(err, building.commit()))
	}
	info, err := os.Stat(building.segment.path)
	testkit.Must(t, err)
	if info.Size() > 16<<20 {
		t.Errorf("2.5 MiB take %d MiB", info.Size()>>20)
	}
}

func TestCommitsSucceedBesideReaders(t *testing.T) {
	dir := t.TempDir()
	commitText(t, dir, []byte("text"), Layout{})
	var done atomic.Bool
	var readers sync.WaitGroup
	defer readers.Wait()
	defer done.Store(true)
	for range 2 {
		readers.Go(func() {
			for !done.Load() {
				s, err := Open(dir)
				if err != nil || !s.whole() {
					t.Errorf("a reader failed: %v", err)
					return
				}
				_ = s.Close()
			}
		})
	}
	for range 100 {
		commitText(t, dir, []byte("text"), Layout{})
	}
}
