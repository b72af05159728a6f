package extract

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

// withMembers returns a line for each document of a file: its name, and its text or its fault.
func withMembers(t *testing.T, e *Extractor, file index.File, content string) string {
	var text, all strings.Builder
	end := func(m index.Member) error {
		if m.Err != nil {
			fmt.Fprintf(&all, "%s! %v\n", m.Name, m.Err)
		} else if !m.OnlyMembers {
			fmt.Fprintf(&all, "%s: %.200s\n", m.Name, strings.Join(strings.Fields(text.String()), " "))
		}
		text.Reset()
		return nil
	}
	file.Content, file.Members = io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))), &index.Members{End: end}
	result, err := e.Extract(t.Context(), file, &text)
	_ = end(index.Member{Extracted: result, Err: err})
	return all.String()
}

func tarOf(tb testing.TB, members map[string]string) string {
	var archive strings.Builder
	w := tar.NewWriter(&archive)
	for _, name := range slices.Sorted(maps.Keys(members)) {
		testkit.Must(tb, w.WriteHeader(&tar.Header{Name: name, Size: int64(len(members[name]))}))
		_, err := io.WriteString(w, members[name])
		testkit.Must(tb, err)
	}
	testkit.Must(tb, w.Close())
	return archive.String()
}

const (
	sampleRTF = `{\rtf1\ansi\ansicpg1252{\fonttbl{\f0 Serif;}{\f1\fcharset204 Other;}{\f2\fcharset2 Symbol;}}{\info{\title The Ferry}{\author Anon}}` +
		`{\*\unknown no}caf\'e9 {\f1 \'e4\'e0} {\f2 a}{\footnote note} \u-10179?\u-8704? {\v no}{\upr{no}{\*\ud{\u955?}}}{\pict\bin2 }}} end\par}`
	sampleTEI = `<TEI><teiHeader><titleStmt><title>The Ferry</title><author><name>Anon</name></author></titleStmt></teiHeader>
		<text><div><head>One</head><pb n="7"/><p>the har <lb break="no"/> bour<note>note</note> <choice> <sic>whe</sic> <corr>no</corr> </choice><del>no</del>n</p></div></text></TEI>`
	sampleFB2 = `<FictionBook><description><title-info><author><first-name>Anon</first-name><id>no</id></author><book-title>The Ferry</book-title></title-info></description>
		<body><section><title><p>One</p></title><p>un<emphasis>broken</emphasis><a type="note">[1]</a> & on</p></section></body><binary>no</binary></FictionBook>`
	sampleMail = "From: Anon\nSubject: =?utf-8?q?The?=\n =?koi8-r?q?_Ferry?=\nMIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=b\n\n" +
		"--b\nContent-Type: multipart/alternative; boundary=c\n\n--c\n\n \n--c\nContent-Type: text/html; charset=koi8-r\nContent-Transfer-Encoding: quoted-printable\n\n<b>=C4=\n=C1</b>\x01 on\n--c--\n" +
		"--b\nContent-Disposition: attachment; filename=../a.txt\nContent-Transfer-Encoding: base64\n\nbmVl ZGxl\ncw==\nfooter\n--b--\n"
)

func TestFormatsWithTitles(t *testing.T) {
	for content, want := range map[string]string{
		sampleRTF: "café да α 😀 λ end\nnote\n", sampleTEI: "One\nthe harbour when\nnote\n", sampleFB2: "One\nunbroken & on\n", sampleMail: "\n\nда\x01 on\n../a.txt\nfooter\n",
		`<!DOCTYPE html [<!ENTITY a "on"><!ENTITY b "&a;e">]><title>The Ferry</title><meta name=Author content=Anon><p hidden>no<p>&b;<b hidden>no<li>two`: "one\ntwo\n",
	} {
		got, result, err := extract(t, shared, "a", content)
		if err != nil || !strings.HasSuffix(got, want) || result.Title != "The Ferry" || result.Author != "Anon" {
			t.Errorf("got %q, %+v, %v; want %q", got, result, err, want)
		}
	}
}

func TestMembers(t *testing.T) {
	e := New()
	e.limits.members = 4
	long := strings.Repeat("long ", sampleSize/4)
	inner := zipOf(t, map[string]string{"b.txt": "two", "c.gz": "\x1f\x8b\x08"})
	const opening = "From a@example.org Mon Jan  6 09:00:00 2020\n"
	for content, want := range map[string]string{
		tarOf(t, map[string]string{"../a": "one", "z.zip": inner}):                                          "/a: one\n/z.zip/b.txt: two\n/z.zip/c.gz! broken gzip: unexpected EOF\n",
		compress(t, "gzip", tarOf(t, map[string]string{"a": long, "b": "two"})):                             "/a: " + long[:200] + "\n/b: two\n",
		tarOf(t, map[string]string{"a": "1", "b": "2", "z": zipOf(t, map[string]string{"c": "", "d": ""})}): "/a: 1\n/b: 2\n/z! it has over 100,000 members, which is the limit\n",
		tarOf(t, map[string]string{"a": "one", "b": "two"})[:1100]:                                          "/a: one\n! broken tar: unexpected EOF\n",
		opening + "Subject: a\n\n>From b\n\n" + opening + sampleMail:                                        "/a.txt: needles\n: Subject: a From b From: Anon",
	} {
		if got := withMembers(t, e, index.File{Path: "f"}, content); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestLimitsCountAllMembersTogether(t *testing.T) {
	e := New()
	e.limits.freeSize, e.limits.ratio = 100_000, 1
	part := compress(t, "gzip", strings.Repeat("words ", 10_000))
	got := withMembers(t, e, index.File{Path: "f"}, tarOf(t, map[string]string{"a": part, "b": part, "c": "no"}))
	if !strings.HasPrefix(got, "/a: words") || !strings.HasSuffix(got, "\n! "+errExpands.Error()+"\n") {
		t.Errorf("got %q", got)
	}
}

func TestAnImageIsRecognisedOnce(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for tesseract is a shell script")
	}
	dir := t.TempDir()
	script := "#!/bin/sh\n[ $1 = stdin ] || { echo 'List of available languages:'; echo eng; exit; }\necho run >>$0.log\nprintf 'a nee-\\ndle\\n\\f'\n"
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "tesseract"), []byte(script), 0o700))
	for _, name := range []string{"PATH", "HOME", "XDG_CACHE_HOME"} {
		t.Setenv(name, dir)
	}
	for range 2 {
		if got := withMembers(t, New(), index.File{OCR: "eng"}, "\x89PNG\r\n"); got != ": a needle\n" {
			t.Errorf("got %q", got)
		}
	}
	if log, _ := os.ReadFile(filepath.Join(dir, "tesseract.log")); string(log) != "run\n" {
		t.Errorf("tesseract was run: %q", log)
	}
	if err := New().CheckOCR(t.Context(), "eng+fra"); err == nil || !strings.Contains(err.Error(), `"fra"`) {
		t.Errorf("a missing language gave %v", err)
	}
	t.Setenv("PATH", "")
	if err := New().CheckOCR(t.Context(), "eng"); err == nil || !strings.Contains(err.Error(), "tesseract-ocr") {
		t.Errorf("a missing program gave %v", err)
	}
}

func TestPDFFonts(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles PDFium")
	}
	onePage := func(font, content string) string {
		return "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Count 1/Kids[3 0 R]>>endobj\n" +
			"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F<</Type/Font" + font + ">>>>>>/Contents 4 0 R>>endobj\n" +
			"4 0 obj<<>>stream\nBT/F 12 Tf 500 700 Td " + content + " ET\nendstream endobj\n" +
			"5 0 obj<<>>stream\n1000 0 0 0 750 750 d1 0 0 750 750 re f\nendstream endobj\ntrailer<</Root 1 0 R>>"
	}
	vertical := onePage("/Subtype/Type0/BaseFont/MS-Mincho/Encoding/UniJIS-UCS2-V/DescendantFonts[<</Subtype/CIDFontType2/BaseFont/MS-Mincho"+
		"/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>/FontDescriptor<</Flags 6>>>>]", "<6e213057>Tj 0 -24 Td<8239>Tj")
	if got, _, err := extract(t, shared, "a", vertical); strings.Join(strings.Fields(got), "") != "渡し船" {
		t.Errorf("a column of Japanese gave %q, %v", got, err)
	}
	drawn := onePage("/Subtype/Type3/FontBBox[0 0 750 750]/FontMatrix[.001 0 0 .001 0 0]/CharProcs<</g1 5 0 R/g2 5 0 R/g3 5 0 R>>"+
		"/Encoding<</Differences[65/g1/g2/g3]>>/FirstChar 65/LastChar 67/Widths[1000 1000 1000]", "(ABCBC)Tj")
	if got, _, err := extract(t, shared, "a", drawn); !errors.Is(err, errGarbled) {
		t.Errorf("a font with no names for its letters gave %q, %v", got, err)
	}
}

func TestRunningHeadsGoButAreNotLost(t *testing.T) {
	var pages []pdfPage
	for n := range 3 {
		margins := []string{fmt.Sprint("THE FERRY ", n+10), fmt.Sprint("Question ", n+1), fmt.Sprint("- ", n+10, " -")}
		pages = append(pages, pdfPage{text: "body\n" + strings.Join(margins, "\n"), margins: margins})
	}
	texts, heads := withoutRunningHeads(pages)
	if texts[2] != "body\nQuestion 3" || !slices.Equal(heads, []runningHead{{"THE FERRY 10", 1}}) {
		t.Errorf("got %q and %v", texts, heads)
	}
}

func FuzzFormats(f *testing.F) {
	for _, sample := range []string{sampleRTF, sampleTEI, sampleFB2, sampleMail, "From a b c d 1:00\n" + sampleMail, tarOf(f, map[string]string{"a": sampleRTF})} {
		f.Add(sample)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if strings.HasPrefix(content, "%PDF") {
			return
		}
		for _, each := range []string{content, zipOf(t, map[string]string{"a.eml": content})} {
			if got := withMembers(t, shared, index.File{Path: "a.eml"}, each); strings.Contains(got, "runtime error") || strings.Contains(got, "time limit") {
				t.Error(got)
			}
		}
	})
}
