//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	wholeProgram = regexp.MustCompile("(?s)```go\n(package main\n.*?)```")
)

// Each page starts in a folder with War and Peace, indexed. Its commands run in order, and each must print what
// follows it, on stdout and stderr together.
func TestTheConsoleExamplesOfTheManualAreTrue(t *testing.T) {
	const top = "../../.."
	novel := testkit.Corpus(t, "war-and-peace.txt")
	if testing.Short() {
		t.Skip("indexes a novel for each page")
	}
	showSourcesToTestCache()
	pages, err := filepath.Glob(top + "/docs/*.md")
	testkit.Must(t, err)
	commands := 0
	for _, path := range append(pages, top+"/README.md") {
		page, err := os.ReadFile(path)
		testkit.Must(t, err)
		blocks := consoleBlock.FindAllStringSubmatch(string(page), -1)
		if blocks == nil {
			continue
		}
		f := newFolder(t, map[string]string{"war-and-peace.txt": string(novel)})
		f.output("indexer", "war-and-peace.txt")
		f.provideFor(string(page))
		for _, block := range blocks {
			for _, example := range strings.Split("\n"+strings.TrimSuffix(block[1], "\n"), "\n$ ")[1:] {
				line, want, _ := strings.Cut(example, "\n")
				if got := strings.TrimSuffix(f.shell(line), "\n"); got != want {
					t.Errorf("%s: %s printed\n%s\nand not\n%s", filepath.Base(path), line, got, want)
				}
				commands++
			}
		}
	}
	if commands == 0 {
		t.Error("the manual has no examples")
	}
}

// provideFor adds what a page asks its reader to make or fetch: its Go program, or a second novel.
func (f folder) provideFor(page string) {
	run := func(name string, args ...string) {
		if out, err := exec.CommandContext(f.Context(), name, args...).CombinedOutput(); err != nil {
			f.Fatalf("%s: %v: %s", name, err, out)
		}
	}
	if program := wholeProgram.FindStringSubmatch(page); program != nil {
		testkit.WriteFiles(f, f.dir, map[string]string{"main.go": program[1]})
		run("go", "build", "-o", filepath.Join(f.dir, "example"), filepath.Join(f.dir, "main.go"))
	}
	if strings.Contains(page, "anna-karenina.txt") {
		run("tar", "-xJf", testkit.CorpusPath(f, "books.tar.xz"), "-C", f.dir, "--strip-components=1", "books/anna-karenina.txt")
	}
}

func (f folder) shell(line string) string {
	cmd := exec.CommandContext(f.Context(), "sh", "-c", line)
	cmd.Dir = f.dir
	cmd.Env = append(os.Environ(), "CONCORD_INDEX="+filepath.Join(f.dir, ".concord"), "PATH="+bin+":"+os.Getenv("PATH"))
	out, _ := cmd.CombinedOutput() // An example that finds nothing exits with 1.
	return string(out)
}
