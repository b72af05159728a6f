package index

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/test/testkit"
)

// touch changes only the time at which a file's inode has changed.
func (s *shelf) touch(name string) {
	before, _ := fspath.StampOf(s.path(name))
	testkit.Await(s, "the clock", func() bool {
		testkit.Must(s, os.Chmod(s.path(name), 0o640))
		after, _ := fspath.StampOf(s.path(name))
		return after != before
	})
}

func TestAFileThatWasOnlyTouchedIsComparedOnce(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no time of change")
	}
	s := newShelf(t, map[string]string{"a": "same", "b": "before", "c.zip": pack("one", "two")})
	var extractions, opens atomic.Int64
	options := Options{Extractor: unpack(&extractions)}
	first := s.update(options)
	for _, name := range []string{"a", "b", "c.zip"} {
		s.touch(name)
	}
	info, err := os.Stat(s.path("b"))
	testkit.Must(t, err)
	s.write(map[string]string{"b": "after!"})
	testkit.Must(t, os.Chtimes(s.path("b"), time.Time{}, info.ModTime()))
	if r := s.update(options); r.Changed != 1 || r.Unchanged != first.Added-1 || extractions.Load() != 1 || s.count("after") != 1 {
		t.Errorf("%+v, after %d extractions", r, extractions.Load())
	}
	defer fault.Inject(s.docs, func(step fault.Step, _ string) error {
		if step == fault.Read {
			opens.Add(1)
		}
		return nil
	})()
	for _, options.Compact = range []bool{false, true, false} {
		if r := s.update(options); r.Unchanged != first.Added || opens.Load() != 0 {
			t.Errorf("%+v, after %d reads", r, opens.Load())
		}
	}
}

func TestAnUpdateThatMeetsDamageStartsAgainAndRepairs(t *testing.T) {
	s := newShelf(t, map[string]string{"a": strings.Repeat("some words\n", 50_000)})
	s.update(Options{})
	s.update(Options{})
	// The damage comes after the stamps have been looked at, which is as if it had changed none.
	var once sync.Once
	r := s.update(Options{Compact: true, Folder: func(string) { once.Do(func() { s.corrupt("words", "wards") }) }})
	if len(r.Repaired) == 0 || s.count("words") != 50_000 {
		t.Errorf("%+v", r)
	}
}

func (s *shelf) corrupt(text, with string) {
	paths, _ := filepath.Glob(filepath.Join(s.dir, "*.segment"))
	for _, path := range paths {
		data, err := os.ReadFile(path)
		testkit.Must(s, errors.Join(err, os.WriteFile(path, bytes.ReplaceAll(data, []byte(text), []byte(with)), 0o600)))
	}
}

func TestARefreshReadsLittleOfAnUntouchedIndexAndStillRepairs(t *testing.T) {
	s := newShelf(t, map[string]string{"a": strings.Repeat("some words\n", 400_000) + "needle"})
	s.update(Options{})
	var reads atomic.Int64
	restore := fault.Inject(s.dir, func(step fault.Step, path string) error {
		if step == fault.Read && strings.HasSuffix(path, ".segment") {
			reads.Add(1)
		}
		return nil
	})
	testkit.Await(t, "a refresh that does not verify", func() bool { // the first may come within one tick of the build
		reads.Store(0)
		s.update(Options{})
		return reads.Load() < 10
	})
	restore()
	s.corrupt("words", "wards")
	if r := s.update(Options{}); len(r.Repaired) == 0 || s.count("words") != 400_000 {
		t.Errorf("%+v", r)
	}
}
