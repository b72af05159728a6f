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

	"github.com/concord-search/concord/internal/test/testkit"
)

// unpack returns a folder with a project and its index, as a release left them.
// See testdata/released/README.md.
func unpack(t *testing.T, name string) folder {
	archive, err := zip.OpenReader(filepath.Join("../../../testdata/released", name+".zip"))
	testkit.Must(t, err)
	defer archive.Close()
	f := newFolder(t, nil)
	testkit.Must(t, os.CopyFS(f.dir, archive))
	return f
}

// laterFields matches the fields that a JSON record has gained since the releases. A program that reads JSON passes over them.
var laterFields = regexp.MustCompile(`,"(?:title|author)":"(?:[^"\\]|\\.)*"`)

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
		got, _ := f.command(want.Command[0], want.Command[1:]...).Output()
		if got = laterFields.ReplaceAll(got, nil); string(got) != want.Output {
			f.Errorf("%s, %q printed\n%.500s\nand the release\n%.500s", when, want.Command, got, want.Output)
		}
	}
	if out := f.output("indexer", "-q", "--check"); out != "" {
		f.Errorf("%s: %s", when, out)
	}
}

func TestAReleasedIndexGivesTheAnswersOfItsRelease(t *testing.T) {
	serveModel(t, new(testkit.ToyModel))
	for _, name := range []string{"format1-aged", "format1-moved", "format2-aged", "format2-moved", "format3-aged", "format3-vectors"} {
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
	serveModel(t, new(testkit.ToyModel))
	for name, settings := range map[string]string{
		"format1-aged": `chunk size: +5000\noverlap: +40\n`, "format1-moved": `suffix array: +true\n`,
		"format2-aged": `compress: +true`, "format2-moved": `partition: +2/3`,
		"format3-aged": `compress: +true`, "format3-vectors": `embedding model: +toy`,
	} {
		f := unpack(t, name)
		f.output("indexer")
		f.checkAnswers("after a refresh")
		if stats := f.output("indexer", "--stats"); !regexp.MustCompile(settings).MatchString(stats) {
			t.Errorf("%s: %s", name, stats)
		}
	}
}

// The old sieve and vocabulary were made under other rules, which would hide each of these.
func TestAnIndexOfFormat1FollowsTheNewRulesBeforeAndAfterItIsMigrated(t *testing.T) {
	f := unpack(t, "format1-aged")
	for _, root := range []string{"books", "letters", "logs"} {
		testkit.Must(t, os.RemoveAll(filepath.Join(f.dir, root)))
	}
	check := func(format string) {
		for line, want := range map[string]string{
			"-c|--loose|שלום עליכם": "1", "-c|--loose|room 12 and": "1", "-c|--loose|τη ωδη": "1", "-c|--loose|мои": "1", "-c|--loose|كتاب مدرسه": "1",
			"-c|--letters|yes indeed sir today": "1", "-c|-w|南京": "1", "--complete|שלו": "שָׁלוֹם\t1", "--suggest|--distance|0|мой": "мой\t1",
		} {
			if got := f.output("query", strings.Split(line, "|")...); got != want {
				t.Errorf("format %s: query %s printed %q", format, line, got)
			}
		}
		if stats := f.output("indexer", "--stats"); !regexp.MustCompile(`format: +` + format).MatchString(stats) {
			t.Errorf("want format %s: %s", format, stats)
		}
		if stats := f.output("query", "--stats", "-c", "-i", "Україна"); !regexp.MustCompile(`read \d of`).MatchString(stats) {
			t.Errorf("format %s: the sieve was not used: %s", format, stats)
		}
	}
	check("1")
	if first, second := f.output("indexer"), f.output("indexer"); !strings.Contains(first, "migrated") || strings.Contains(second, "migrated") {
		t.Errorf("indexer said\n%s\nand then\n%s", first, second)
	}
	check("3")
}

// The sieve and the vocabulary of format 2 hold digits in their own scripts.
func TestAnIndexOfFormat2FindsDigitsOfAnyScriptBeforeAndAfterItIsMigrated(t *testing.T) {
	f := unpack(t, "format2-digits")
	testkit.Must(t, os.RemoveAll(filepath.Join(f.dir, "years")))
	check := func(format string) {
		f.checkAnswers("in format " + format)
		for line, want := range map[string]string{
			"-c|--loose|2010": "6", "-c|--loose|-w|۲۰۱۰": "6", "-c|--letters|-w|in २०१० at": "6", "-c|--loose|-w|gate7": "6",
			"-c|--loose|12345678901234 lanterns burned": "6", "-c|--letters|12345678901234lanternsburned": "6",
			`-c|--loose|-E|in 20\d0 at gate[٠-٩]`: "6", "-c|--loose|-k|1|in 2010 at gete7": "6",
			"-c|--loose|ledger " + strings.Repeat("7", 420) + " closed": "1",
			"--suggest|--distance|0|gate٧":                              "\t6", "--complete|gate": "\t6",
		} {
			if got := f.output("query", strings.Split(line, "|")...); !strings.HasSuffix(got, want) || strings.Contains(got, "\n") || want[0] != '\t' && got != want {
				t.Errorf("format %s: query %s printed %q", format, line, got)
			}
		}
		for _, words := range []string{"2010", "gate७", `"in 2010 at"`} {
			if got := f.output("query", "--rank", "--json", words); strings.Count(got, `"passage"`) != 6 {
				t.Errorf("format %s: ranking for %s gave\n%s", format, words, got)
			}
		}
		if got := f.output("query", "--frequencies"); !regexp.MustCompile(`(?m)^gate.\t6\t`).MatchString(got) {
			t.Errorf("format %s: the word list is\n%s", format, got)
		}
		for _, args := range [][]string{{"٢٠١٠"}, {"--loose", "at gate7 by"}} {
			stats := f.output("query", append([]string{"--stats", "-c", "--matcher", "simd"}, args...)...)
			if !regexp.MustCompile(`, [1-4]?\d{4} of 98304 bytes`).MatchString(stats) {
				t.Errorf("format %s: the sieve was not used for %q: %s", format, args, stats)
			}
		}
	}
	check("2")
	if said := f.output("indexer"); !strings.Contains(said, "migrated") || strings.Contains(said, "nothing to do") {
		t.Errorf("indexer said\n%s", said)
	}
	check("3")
}
