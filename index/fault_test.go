package index

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/concord-search/concord/internal/fault"
	"github.com/concord-search/concord/internal/testkit"
)

// eachFault runs an update once for every file operation under top that it makes, with that
// one failing. It calls check with the update's outcome and with a copy of the index that was
// taken at the instant of the fault, which is what a crash would have left.
func eachFault(t *testing.T, s *shelf, top func() string, options Options, check func(label string, report *Report, err error, crashed string)) (kinds map[fault.Step]bool) {
	original, kinds := s.dir, map[fault.Step]bool{}
	for failAt := int64(1); ; failAt++ {
		s.dir = copyOf(t, original)
		crashed, label := t.TempDir(), ""
		var steps atomic.Int64
		remove := fault.Inject(top(), func(step fault.Step, path string) error {
			if steps.Add(1) != failAt {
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
			return kinds
		}
		if err != nil && (!errors.Is(err, syscall.ETIMEDOUT) || isDamage(err)) || err == nil && slices.ContainsFunc(report.Repaired, isDamage) {
			t.Fatalf("%s: Update returned %+v, %v", label, report, err)
		}
		check(label, report, err, crashed)
	}
}

// One root has lost its files, so the index holds the only copy of their text.
func TestAFaultAtAnyStepLeavesTheOldIndexOrTheNew(t *testing.T) {
	s := newShelf(t, map[string]string{"unplugged/c": "the only copy, abab"})
	s.update(Options{}, "unplugged")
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
