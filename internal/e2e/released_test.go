//go:build unix

package e2e

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/testkit"
)

// unpack returns a folder with a project and its index, as a release left them.
// See testdata/released/README.md.
func unpack(t *testing.T, name string) folder {
	archive, err := zip.OpenReader(filepath.Join("../../testdata/released", name+".zip"))
	testkit.Must(t, err)
	defer archive.Close()
	f := newFolder(t, nil)
	testkit.Must(t, os.CopyFS(f.dir, archive))
	return f
}

// checkAnswers runs the commands whose output the release recorded.
func (f folder) checkAnswers(when string) {
	f.Helper()
	recorded, err := os.ReadFile(filepath.Join(f.dir, "answers.jsonl"))
	testkit.Must(f, err)
	for line := range bytes.Lines(recorded) {
		var want struct {
			Command []string
			Output  string
		}
		testkit.Must(f, json.Unmarshal(line, &want))
		if got, _ := f.command(want.Command[0], want.Command[1:]...).Output(); string(got) != want.Output {
			f.Errorf("%s, %q printed\n%.500s\nand the release\n%.500s", when, want.Command, got, want.Output)
		}
	}
	if out := f.output("indexer", "-q", "--check"); out != "" {
		f.Errorf("%s: %s", when, out)
	}
}

func TestAReleasedIndexGivesTheAnswersOfItsRelease(t *testing.T) {
	for _, name := range []string{"format1-aged", "format1-moved"} {
		f := unpack(t, name)
		f.checkAnswers("as it is")
		for _, root := range []string{"books", "letters", "logs", "shelf"} {
			testkit.Must(t, os.RemoveAll(filepath.Join(f.dir, root)))
		}
		f.checkAnswers("with its files gone")
	}
}

func TestAReleasedIndexKeepsItsDocumentsWhenRewrittenWithoutItsFiles(t *testing.T) {
	f := unpack(t, "format1-aged")
	before := f.output("query", "--json", "--no-suggest", "-e", "beacon", "-e", "last line", "-e", "да")
	for _, root := range []string{"books", "letters", "logs"} {
		testkit.Must(t, os.RemoveAll(filepath.Join(f.dir, root)))
	}
	for _, args := range [][]string{nil, {"--compact"}} {
		f.output("indexer", args...)
		after, _ := f.command("query", "--json", "-e", "beacon", "-e", "last line", "-e", "да").Output()
		if len(after) == 0 || !strings.HasPrefix(before, string(after)) || strings.Count(before, `"match"`) != bytes.Count(after, []byte("\n")) {
			t.Errorf("after indexer %q:\n%s\nand before:\n%s", args, after, before)
		}
	}
}

// Unpacking changes every file's stamp, so the refresh reads all again, under the remembered options.
func TestAReleasedIndexRemembersItsOptions(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles PDFium")
	}
	for name, settings := range map[string]string{"format1-aged": `chunk size: +5000\noverlap: +40\n`, "format1-moved": `suffix array: +true\n`} {
		f := unpack(t, name)
		f.output("indexer")
		f.checkAnswers("after a refresh")
		if stats := f.output("indexer", "--stats"); !regexp.MustCompile(settings).MatchString(stats) {
			t.Errorf("%s: %s", name, stats)
		}
	}
}
