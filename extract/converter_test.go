package extract

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/richardlehane/mscfb"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

// converted returns a sample of ours, as LibreOffice, calibre or djvused wrote it.
func converted(tb testing.TB, name string) string {
	content, err := os.ReadFile(filepath.Join("testdata", "converted", name))
	testkit.Must(tb, err)
	return string(content)
}

func sectionOf(content string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))
}

func convert(t *testing.T, e *Extractor, name, content string) (string, index.Extracted, error) {
	var text strings.Builder
	result, err := e.Extract(t.Context(), index.File{Path: name, Content: sectionOf(content), Convert: true}, &text)
	return text.String(), result, err
}

// standIn makes a shell script the only program on the PATH, and returns its folder.
func standIn(t *testing.T, program, script string) string {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	dir := t.TempDir()
	testkit.Must(t, os.WriteFile(filepath.Join(dir, program), []byte("#!/bin/sh\nPATH=/usr/bin:/bin HERE="+dir+"\n"+script), 0o700))
	t.Setenv("PATH", dir)
	return dir
}

func TestRealConvertersGiveBackTheText(t *testing.T) {
	mill := []string{
		"First Chapter\nThe old mill stood by the river, and its wheel turned all day & all night <slowly>, “naïve”", "Привет, мир. 水車小屋。 😀",
		"\nleft cell with a good many words that will be wrapped by any program that draws tables in eighty columns\nright | cell\none\ntwo\nlast\n",
		"Line one\nline two.", "A note on mills.\n",
	}
	for _, c := range []struct {
		program, name, title string
		want                 []string
	}{
		{"antiword", "mill.doc", "Старая мельница, сказка", mill},
		{"antiword", "short.doc", "", []string{"Tiny text.\n"}},
		{"mobitool", "mill.mobi", "The Mill Café", mill},
		{"mobitool", "mill.azw3", "The Mill Café", mill},
		{"ebook-convert", "mill.mobi", "The Mill Café", mill},
		{"ebook-convert", "mill.azw3", "The Mill Café", mill},
		{"djvutxt", "pages.djvu", "", []string{"The café stood beside \"it\"\n\nThird\npage\n"}},
	} {
		t.Run(c.program+" "+c.name, func(t *testing.T) {
			program, err := exec.LookPath(c.program)
			if err != nil || testing.Short() && c.program == "ebook-convert" {
				t.Skip("it is not on the PATH, or is slow")
			}
			standIn(t, c.program, "exec "+program+` "$@"`)
			t.Setenv("LC_ALL", "C")
			got, result, err := convert(t, shared, "-"+c.name, converted(t, c.name))
			if err != nil || result.Loss != "" || result.Title != c.title || "."+result.Format != filepath.Ext(c.name) ||
				slices.ContainsFunc(c.want, func(part string) bool { return !strings.Contains(got, part) }) {
				t.Fatalf("%q, %+v, %v", got, result, err)
			}
			chapter := index.Mark{Offset: int64(strings.Index(got, "Second Chapter")), Section: "Second Chapter"}
			if c.title != "" && (result.Author != "Zoë Miller" || !slices.Contains(result.Marks, chapter)) {
				t.Errorf("%+v", result)
			}
		})
	}
}

func TestAConverterThatFallsShortIsNeverSilent(t *testing.T) {
	const page = `printf '%s\n' '(page 0 0 8 8 "one")';`
	doc, mobi, djvu := converted(t, "mill.doc"), converted(t, "mill.mobi"), converted(t, "pages.djvu")
	protected := []byte(mobi)
	protected[int(mobi[80])<<8+int(mobi[81])+13] = 2
	quick := New()
	quick.limits.time = time.Second
	quick.limits.ratio = 1
	quick.limits.freeSize = 1 << 20
	for _, c := range []struct{ program, script, content, text, want string }{
		{"other", "", doc, "", "it needs antiword, which is not on the PATH; install it (in Debian, antiword)"},
		{"other", "", mobi, "", "libmobi-tools or calibre"},
		{"other", "", djvu, "", "djvulibre-bin"},
		{"other", "", string(protected), "", "protected by DRM"},
		{"antiword", "echo 'Encrypted documents are not supported' >&2; exit 1", doc, "", "Encrypted"},
		{"antiword", "echo half; exit 3", doc, "half\n", "exit status 3"},
		{"antiword", "echo half; echo 'Skipping a row' >&2", doc, "half\n", "Skipping a row"},
		{"antiword", "echo '[pic]'", doc, "", "only images"},
		{"antiword", "", doc, "", "no text"},
		{"antiword", "exec yes", doc, "", "which is the limit"},
		{"mobitool", "head -c 2000000 /dev/zero >book.epub; exec sleep 60", mobi, "", "times its size"},
		{"mobitool", "echo 'Data corrupted'; exit 1", mobi, "", "Data corrupted"},
		{"mobitool", "", mobi[:len(mobi)/2], "", "cut short; its converter has written no book"},
		{"djvutxt", "echo '()'", djvu, "", "no text layer"},
		{"djvutxt", page + "echo '()'; echo '()'", djvu, "one\n\n\n", "2 of its 3 pages have no text layer"},
		{"djvutxt", page + "echo failed", djvu, "one\n\n", "page 2: djvutxt cannot read it"},
		{"djvutxt", page + "kill -9 $$", djvu, "one\n", "killed"},
		{"djvutxt", page, djvu[:len(djvu)-1], "one\n", "cut short"},
	} {
		standIn(t, c.program, c.script)
		got, result, err := convert(t, quick, "a", c.content)
		said := result.Loss
		if err != nil {
			said = err.Error()
		}
		if got != c.text || !strings.Contains(said, c.want) || (err == nil) != (c.text != "") || errors.Is(err, index.ErrBinary) {
			t.Errorf("%s: %q, %+v, %v", c.want, got, result, err)
		}
	}
}

func TestAConverterPastItsTimeIsKilledWithItsChildren(t *testing.T) {
	// The child holds a named pipe open for as long as it lives.
	pipe := filepath.Join(standIn(t, "djvutxt", "sleep 600 >$HERE/pipe & wait"), "pipe")
	testkit.Must(t, exec.CommandContext(t.Context(), "/usr/bin/mkfifo", pipe).Run())
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	childEnded := make(chan error)
	go func() {
		_, err := os.ReadFile(pipe)
		childEnded <- err
	}()
	quick := New()
	quick.limits.time = 500 * time.Millisecond
	if _, _, err := convert(t, quick, "a", converted(t, "pages.djvu")); err == nil || !strings.Contains(err.Error(), "time limit") {
		t.Fatal(err)
	}
	select {
	case err := <-childEnded:
		testkit.Must(t, err)
	case <-time.After(time.Minute):
		t.Error("the child lives on")
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestMembersAreConvertedUnderANameOfOurs(t *testing.T) {
	standIn(t, "antiword", `for last; do :; done; test -s "$last" && echo "$last"`)
	archive := zipOf(t, map[string]string{"-rf.doc": converted(t, "mill.doc"), "b.txt": "plain"})
	for isAsked, want := range map[bool]string{true: "/-rf.doc: letter.doc\n", false: "/-rf.doc! DOC file; indexer --convert reads it\n"} {
		if got := withMembers(t, shared, index.File{Path: "a.zip", Convert: isAsked}, archive); got != want+"/b.txt: plain\n" {
			t.Errorf("got %q", got)
		}
	}
}

func TestAntiwordsDrawingIsLeftOut(t *testing.T) {
	const table = "<book><chapter><row><entry>unbroken words</entry><entry>b</entry></row></chapter></book>"
	for _, c := range []struct{ plain, docBook, want string }{
		{"|unbro|b|\n|ken  | |\n|words| |\n|typed|\n", table, "unbroken words\nb\n|typed|\n"},
		{"|a |b |\n", "", "a\nb\n"},
		{"   mill[1] [pic]stood [2]\n" + notesRule + "\n[1]\tnote\n", table, "mill stood [2]\nnote\n"},
	} {
		var got strings.Builder
		text := &prose{out: &got}
		writeDOC(text, c.plain, readDocBook(c.docBook))
		if err := text.close(); err != nil || got.String() != c.want {
			t.Errorf("%q gives %q, %v", c.plain, &got, err)
		}
	}
}

func FuzzConverterInputAndOutput(f *testing.F) {
	f.Add("|a|b|\n[1]\xed\xa0\xbd\xed\xb8\x80\n"+notesRule+"\n[1]", "<chapter><title>a</title><row><entry>ab</entry></row>")
	f.Add(`(page 0 0 8 8 "a\037\n")`, strings.Repeat("\x00", 44)+"\x30\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x02\x00\x00\x00\x10\x00\x00\x00\x1e\x00\x00\x00\x02\x00\x00\x00a")
	f.Fuzz(func(t *testing.T, a, b string) {
		var got strings.Builder
		text := &prose{out: &got}
		writeDOC(text, withoutSurrogates([]byte(a)), readDocBook(withoutSurrogates([]byte(b))))
		testkit.Must(t, text.close())
		page, _ := parseDjVuPage(a)
		name, author := parseSummary([]byte(b))
		if all := got.String() + page + name + author; strings.ToValidUTF8(all, "") != all {
			t.Errorf("%q is not UTF-8", all)
		}
		inspectMOBI(sectionOf(a))

		container, err := mscfb.New(bytes.NewReader(compoundFile([]stream{{"0Table", []byte(a)}, {wordStream, []byte(b)}})))
		testkit.Must(t, err)
		if padded, err := io.ReadAll(container.File[2]); err != nil || len(padded) < largeStream || !strings.HasPrefix(string(padded), b) {
			t.Errorf("the stream has changed: %v", err)
		}
	})
}

func FuzzDOCContainer(f *testing.F) {
	f.Add(converted(f, "short.doc"))
	dir := f.TempDir()
	f.Fuzz(func(_ *testing.T, content string) {
		v := &conversion{job: new(job), dir: dir}
		v.source.whole = sectionOf(content)
		_ = v.putDOC("letter.doc") // It must neither panic nor hang.
	})
}
