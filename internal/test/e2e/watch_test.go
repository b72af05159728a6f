package e2e

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/concord-search/concord/internal/test/testkit"
)

// watch starts indexer --watch, which runs until the test ends.
func (f folder) watch(stderr io.Writer, paths ...string) {
	watcher := f.command("indexer", append([]string{"--watch"}, paths...)...)
	watcher.Stderr, watcher.Cancel = stderr, func() error { return nil }
	testkit.Must(f, watcher.Start())
	f.Cleanup(func() {
		if runtime.GOOS == "windows" { // Windows cannot send a process an interrupt.
			testkit.Must(f, watcher.Process.Kill())
		} else {
			testkit.Must(f, watcher.Process.Signal(os.Interrupt))
		}
		_ = watcher.Wait() // The error only says that the test's context has ended.
		if runtime.GOOS != "windows" && !watcher.ProcessState.Success() {
			f.Error("the watcher ended with", watcher.ProcessState)
		}
	})
}

func (f folder) awaitWord(word string) {
	f.Helper()
	testkit.Await(f, word, func() bool { return f.output("query", "-c", word) == "1" })
}

func TestWatchFollowsChangesAndHoldsTheLock(t *testing.T) {
	f := newFolder(t, map[string]string{"docs/a": "first"})
	f.watch(nil, "docs")
	f.awaitWord("first")
	for _, word := range []string{"second", "third"} {
		files := map[string]string{"docs/new/deeper/b": word}
		for i := range 200 { // This makes more events than the watcher's buffer holds.
			files[fmt.Sprint("docs/", i%20, "/", i)] = ""
		}
		testkit.WriteFiles(t, f.dir, files)
		f.awaitWord(word)
	}
	if out := f.output("indexer"); !strings.Contains(out, "another indexer is running") {
		t.Errorf("a second indexer said %q", out)
	}
}

// The log is written through a pipe, so the indexer cannot know which file it is.
func TestWatchDoesNotChaseItsOwnLog(t *testing.T) {
	f := newFolder(t, map[string]string{"docs/a": "first"})
	path := filepath.Join(f.dir, "docs", "log")
	log, err := os.Create(path)
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, log.Close()) })
	f.watch(struct{ io.Writer }{log}, "docs")
	testkit.Await(f, "the log to be indexed as it stands", func() bool {
		written, _ := os.ReadFile(path)
		return len(written) > 0 && f.output("query", "-c", "holds") == strconv.Itoa(bytes.Count(written, []byte("holds")))
	})
	before, _ := os.ReadFile(path)
	time.Sleep(time.Second) // This is several times as long as a change takes to settle.
	if after, _ := os.ReadFile(path); bytes.Count(after, []byte("holds")) > bytes.Count(before, []byte("holds"))+1 {
		t.Errorf("with nothing changed, it logged\n%s", after)
	}
}

func TestWatchKeepsReadingRecordsAndEmbedding(t *testing.T) {
	f := newFolder(t, map[string]string{"docs/a.jsonl": `{"t": "One\nhorse ran."}`})
	serveModel(t, new(testkit.ToyModel))
	f.watch(nil, "--records", "t", "--embed", "toy", "docs")
	f.awaitWord("horse")
	testkit.WriteFiles(t, f.dir, map[string]string{"docs/b.jsonl": `{"t": "A sh\u0069p sank."}`})
	testkit.Await(f, "the new record to have a vector", func() bool {
		got := f.output("query", "--meaning", "ship")
		return strings.Contains(got, "A ship sank.") && !strings.Contains(got, "no vectors")
	})
}
