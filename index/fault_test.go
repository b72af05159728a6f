package index

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/test/testkit"
)

// eachFault runs an update once for every file operation under top that it makes, with that
// one failing. It calls check with the update's outcome and with a copy of the index that was
// taken at the instant of the fault, which is what a crash would have left.
func eachFault(t *testing.T, s *shelf, top func() string, options Options, check func(label string, report *Report, err error, crashed string)) (kinds map[fault.Step]bool) {
	original, kinds := s.dir, map[fault.Step]bool{}
	// Each kind is counted by itself, since the number of reads varies a little from run to run.
	untried := []fault.Step{fault.Open, fault.Read, fault.Write, fault.Sync, fault.Rename}
	for failAt := int64(1); len(untried) > 0; failAt++ {
		s.dir = copyOf(t, original)
		crashed, label := t.TempDir(), ""
		var steps atomic.Int64
		remove := fault.Inject(top(), func(step fault.Step, path string) error {
			if step != untried[0] || steps.Add(1) != failAt {
				return nil
			}
			kinds[step], label = true, fmt.Sprint("step ", failAt, ", ", step, " ", filepath.Base(path))
			// A file in the making may be removed or locked meanwhile, and is of no use after a crash.
			files, _ := os.ReadDir(s.dir)
			for _, file := range files {
				if data, err := os.ReadFile(filepath.Join(s.dir, file.Name())); err == nil {
					testkit.WriteFiles(t, crashed, map[string]string{file.Name(): string(data)})
				}
			}
			return syscall.ETIMEDOUT
		})
		report, err := Update(t.Context(), s.dir, nil, options)
		remove()
		if steps.Load() < failAt {
			untried, failAt = untried[1:], 0
			continue
		}
		if err != nil && (!errors.Is(err, syscall.ETIMEDOUT) || isDamage(err)) || err == nil && slices.ContainsFunc(report.Repaired, isDamage) {
			t.Fatalf("%s: Update returned %+v, %v", label, report, err)
		}
		check(label, report, err, crashed)
	}
	return kinds
}

// One root has lost its files, so the index holds the only copy of their text.
func TestAFaultAtAnyStepLeavesTheOldIndexOrTheNew(t *testing.T) {
	s := newShelf(t, nil)
	s.docs = t.TempDir() // not beside the index, or it would seem to move with each copy of that
	s.write(map[string]string{"c": "the only copy, abab"})
	s.update(Options{})
	testkit.Must(t, os.RemoveAll(s.docs))
	s.docs = t.TempDir()
	s.write(sampleFiles(1))
	s.update(Options{})
	original, old := s.dir, contents(t, s.dir)
	s.write(sampleFiles(2))
	refresh := func() string {
		_, err := Update(t.Context(), s.dir, nil, Options{})
		testkit.Must(t, err)
		return contents(t, s.dir)
	}
	s.dir = copyOf(t, original)
	updated := refresh()

	s.dir = original
	kinds := eachFault(t, s, func() string { return s.dir }, Options{}, func(label string, _ *Report, err error, crashed string) {
		if err == nil && contents(t, s.dir) != updated {
			t.Fatalf("%s: Update succeeded, and the index is not the new one", label)
		}
		for _, s.dir = range []string{s.dir, crashed} {
			if got := contents(t, s.dir); got != old && got != updated {
				t.Fatalf("%s: neither the old index nor the new", label)
			}
			if refresh() != updated {
				t.Fatalf("%s: the next update went wrong", label)
			}
			checkNoLeftovers(t, s)
		}
	})
	if len(kinds) != 5 || !strings.Contains(updated, "the only copy") {
		t.Errorf("faults were injected only in %v", kinds)
	}
}

func TestAFaultInReadingTheFilesLeavesEachDocumentOldOrNew(t *testing.T) {
	version := func(word string) map[string]string {
		return map[string]string{"a": word, "sub/b": word, "sub/c.html": "<html>" + word, ".ignore": "secret", "secret": "unwanted"}
	}
	// This extractor takes a failed read for a file that holds no text.
	options := Options{Extractor: func(_ context.Context, file File, text io.Writer) (Extracted, error) {
		if _, err := io.Copy(text, file.Content); err != nil {
			return Extracted{}, ErrBinary
		}
		return Extracted{}, nil
	}}
	s := newShelf(t, version("old"))
	s.update(options)
	s.write(version("newer"))
	kinds := eachFault(t, s, func() string { return s.docs }, options, func(label string, report *Report, err error, _ string) {
		testkit.Must(t, err)
		if s.count("old")+s.count("newer") != 3 || s.count("unwanted") != 0 || !slices.ContainsFunc(report.Skipped, func(s Skip) bool { return s.Kind == Unreadable }) {
			t.Fatalf("%s: %+v", label, report)
		}
		if s.update(options); s.count("newer") != 3 {
			t.Fatalf("%s: the next update did not catch up", label)
		}
	})
	if len(kinds) != 2 {
		t.Errorf("faults were injected only in %v", kinds)
	}
}

// The disk gives a segment's table of documents, and none of its text.
func TestAnUnreadableSegmentIsKeptUntilItsTextIsBackFromTheFiles(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "precious"})
	s.update(Options{})
	old := contents(t, s.dir)
	segments, _ := filepath.Glob(filepath.Join(s.dir, "*.segment"))
	update := func() error {
		for _, path := range segments { // as a search would have, on failing to read them
			_ = os.Chtimes(path, time.Time{}, time.Now())
		}
		var reads atomic.Int64
		defer fault.Inject(s.dir, func(step fault.Step, path string) error {
			data, _ := os.ReadFile(path)
			if step != fault.Read || !slices.Contains(segments, path) || !bytes.Contains(data, []byte("landmarks")) && !bytes.Contains(data, []byte("records")) {
				return nil
			}
			const verifying, table = 2, 4 // reads
			if n := reads.Add(1); n > verifying && n <= verifying+table {
				return nil
			}
			return syscall.EIO
		})()
		return second(Update(t.Context(), s.dir, nil, Options{}))
	}

	testkit.Must(t, os.Rename(s.docs, s.docs+".unplugged"))
	if err := update(); !errors.Is(err, syscall.EIO) || !strings.Contains(err.Error(), "only copy") || contents(t, s.dir) != old {
		t.Fatalf("with the files gone: %v", err)
	}
	testkit.Must(t, os.Rename(s.docs+".unplugged", s.docs))
	testkit.Must(t, update())
	if checkNoLeftovers(t, s); contents(t, s.dir) != old || slices.ContainsFunc(segments, func(path string) bool { return second(os.Stat(path)) == nil }) {
		t.Error("with the files back, the segment was not replaced")
	}
}
