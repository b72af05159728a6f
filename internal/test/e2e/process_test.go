//go:build unix

package e2e

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestAKilledIndexerLeavesAWholeIndex(t *testing.T) {
	const lines = 1 << 20
	f, rng := newFolder(t, map[string]string{"docs/a": "word 0\n"}), testkit.Seeded(1)
	f.output("indexer", "docs")
	for round := range int(testkit.Rounds(6)) {
		before, segments := f.output("query", "-c", "word"), f.segments()
		testkit.WriteFiles(t, f.dir, map[string]string{"docs/a": strings.Repeat("word and more\n", lines+round)})
		indexer, ended := f.command("indexer"), make(chan error, 1)
		testkit.Must(t, indexer.Start())
		go func() { ended <- indexer.Wait() }()
		testkit.Await(f, "a new segment", func() bool { return f.segments() > segments || len(ended) > 0 })
		time.Sleep(time.Duration(rng.IntN(60)) * time.Millisecond)
		_ = indexer.Process.Signal([]os.Signal{os.Kill, os.Interrupt}[round%2]) // The indexer may have finished already.
		t.Log("the indexer ended with", <-ended)
		if got := f.output("query", "-c", "word"); got != before && got != fmt.Sprint(lines+round) {
			t.Fatalf("round %d: %s", round, got)
		}
		if out := f.output("indexer", "-q", "--check", "docs"); out != "" || f.segments() != 2 {
			t.Fatalf("round %d: %d segments after the next run: %s", round, f.segments(), out)
		}
	}
}

func TestAClosedPipeEndsQuerySilently(t *testing.T) {
	f := newFolder(t, map[string]string{"a": strings.Repeat("a line\n", 1<<20)})
	query, stderr := f.command("query", "line", "a"), new(strings.Builder)
	query.Stderr = stderr
	stdout, err := query.StdoutPipe()
	testkit.Must(t, err)
	testkit.Must(t, query.Start())
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	testkit.Must(t, stdout.Close())
	_ = query.Wait() // The query ends by SIGPIPE.
	if line != "a:1:3:a line\n" || stderr.Len() > 0 {
		t.Errorf("%q, and on stderr %q", line, stderr)
	}
}

func TestAnUnreadableFileAndAReadOnlyIndex(t *testing.T) {
	if os.Getuid() == 0 {
		t.Skip("root can read and write everything")
	}
	f := newFolder(t, map[string]string{"docs/a": "word", "docs/b": "word"})
	testkit.Must(t, os.Chmod(filepath.Join(f.dir, "docs/b"), 0))
	if out := f.output("indexer", "-q", "docs"); out != "indexer: cannot read docs/b: permission denied" {
		t.Error(out)
	}
	testkit.Must(t, os.Chmod(filepath.Join(f.dir, ".concord"), 0o500))
	defer func() { testkit.Must(t, os.Chmod(filepath.Join(f.dir, ".concord"), 0o700)) }()
	if out := f.output("query", "-c", "word"); out != "1" {
		t.Error(out)
	}
}

func TestTheServerAnswersAndShutsDownCleanly(t *testing.T) {
	f := newFolder(t, map[string]string{"a": "banana"})
	f.output("indexer", "a")
	server := f.serve()
	if got := server.get("/api/count?q=ana"); got != `200 {"type":"count","pattern":"ana","count":2}` {
		t.Error(got)
	}
	server.stop()
}
