package extract

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/fold"
)

var shared = New() // PDFium is started once

func extract(t *testing.T, e *Extractor, name, content string) (string, index.Extracted, error) {
	var text strings.Builder
	file := index.File{Path: name, Content: io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))}
	result, err := e.Extract(t.Context(), file, &text)
	return text.String(), result, err
}

func TestTheTextIsWhatAReaderSees(t *testing.T) {
	const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x56\x73\xed\x8e\x00\x00\x02\x81\x00\x06\x05\x20\x00\x30\xcd\x34\x21\x9e\xa4\xe0\xc2\xee\x48\xa7\x0a\x12\x0a\xce\x7d\xb1\xc0" // Go has no writer of bzip2
	for _, c := range []struct{ format, content, want string }{
		{"gzip", compress(t, "gzip", "one\n") + compress(t, "gzip", "caf\xe9\n"), "one\ncafé\n"},
		{"bzip2", bzipped, "needle"},
		{"xz+zstd", compress(t, "xz", compress(t, "zstd", "needle")), "needle"},
		{"gzip+docx", compress(t, "gzip", docx(t, "<w:p><w:t>needle</w:t></w:p>", nil)), "needle\n"},
		{
			"html", "<!DOCTYPE html><meta charset=koi8-r><title>no</title><style>p{}</style><script>if(a<b)no</script>" +
				"<p>un<b>bro</b>ken\n  &amp; \xc4\xc1&hellip;<p>next<table><tr><td>a<td>b</table><!-- no --><div hidden><div>no</div>no</div>" +
				"<pre>x\n  y</pre><ruby>&#x6F22;<rt>no</ruby><del>no</del>",
			"unbroken & да…\nnext\na\nb\nx\n  y\n漢\n",
		},
		{
			"docx", docx(t, `<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>un</w:t></w:r><w:del><w:r><w:t>no</w:t></w:r></w:del>
				<w:ins><w:r><w:t>broken</w:t><w:tab/><w:instrText>no</w:instrText></w:r></w:ins><w:r><w:rPr><w:vanish/></w:rPr><w:t>no</w:t></w:r></w:p>
				<w:tbl><w:tc><w:p><w:r><w:t>a</w:t></w:r></w:p></w:tc><w:tc><w:p><w:r><w:t>b</w:t></w:r></w:p></w:tc></w:tbl>`,
				map[string]string{"word/footnotes.xml": "<footnotes><p><r><t>note</t></r></p></footnotes>"}),
			"unbroken\t\na\nb\nnote\n",
		},
		{
			"odt", odt(t, `<t:tracked-changes><t:p>no</t:p></t:tracked-changes><t:h>un<t:span>broken</t:span></t:h>
				<t:p>a whole<t:note><t:note-citation>1</t:note-citation><t:note-body><t:p>note</t:p></t:note-body></t:note><t:s t:c="2"/>sentence</t:p>`, ""),
			"unbroken\na whole  sentence\nnote\n",
		},
		{"epub", epub(t, nil), "one\ntwo\nThe\nEnd\nthree\n"},
	} {
		if got, result, err := extract(t, shared, "no extension", c.content); got != c.want || result.Format != c.format || err != nil {
			t.Errorf("%s: got %q, %+v, %v", c.format, got, result, err)
		}
	}
}

func TestSectionsComeFromTheContentsOrFromHeadings(t *testing.T) {
	_, result, err := extract(t, shared, "a.epub", epub(t, nil))
	if want := []index.Mark{{Section: "The Start"}, {Offset: 4, Section: "Onward"}, {Offset: 8, Section: "The End"}}; !slices.Equal(result.Marks, want) {
		t.Errorf("%+v, %v", result.Marks, err)
	}
}

func TestPDF(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles PDFium")
	}
	sound := pdf("", []string{"a well-known hyphen-", "ated Anglo-", "Saxon word and an-"}, []string{"other page"})
	got, result, err := extract(t, shared, "a", sound)
	if got != "a well-known hyphenated Anglo-Saxon word and another page\n" || !slices.Equal(result.Marks, []index.Mark{{Page: 1}, {Offset: 47, Page: 2}}) {
		t.Errorf("%q, %+v, %v", got, result.Marks, err)
	}
	locked := "/ID[(a)(a)]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O(" + strings.Repeat("o", 32) + ")/U(" + strings.Repeat("u", 32) + ")>>"
	for want, content := range map[string]string{"pages are blank": pdf("", nil), "broken PDF": sound[:40], "encrypted": pdf(locked, []string{"x"})} {
		if _, _, err := extract(t, shared, "a", content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	e := New()
	e.limits.freeSize, e.limits.ratio = 100_000, 10
	huge, nested := strings.Repeat("words ", 50_000), "text"
	for range 9 {
		nested = compress(t, "gzip", nested)
	}
	for _, c := range []struct{ name, content, want string }{
		{"a.epub", "PK\x03\x04 and no more", "broken EPUB"},
		{"a.epub", zipOf(t, map[string]string{"b.opf": "<package/>"}), "no spine"},
		{"a", epub(t, map[string]string{"META-INF/encryption.xml": `<e><CipherReference URI="b/a.xhtml"/><CipherReference URI="b/z%20first.xhtml"/></e>`}), "encrypted"},
		{"a", docx(t, "", map[string]string{"word/document.xml": "<w:document><w:p>"}), "cut short"},
		{"a", odt(t, "", "<encryption-data/>"), "encrypted"},
		{"a.xlsx", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "encrypted"},
		{"a.docx", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "encrypted"},
		{"a", docx(t, "<w:p/>", map[string]string{"word/media/scan.png": ""}), "only images"},
		{"a", docx(t, strings.Repeat("<a>", 2000), nil), "nesting limit"},
		{"a", docx(t, huge, nil), "1,000 times"},
		{"a", compress(t, "gzip", huge), "1,000 times"},
		{"a", compress(t, "gzip", huge[:9000])[:12], "broken gzip"},
		{"a", nested, "nesting limit"},
		{"a.jar", zipOf(t, map[string]string{"a.class": ""}), "binary"},
		{"a", compress(t, "gzip", "\x7fELF"), "binary"},
	} {
		_, _, err := extract(t, e, c.name, c.content)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, index.ErrBinary) != (c.want == "binary") {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}

type slowWriter struct{}

func (slowWriter) Write(p []byte) (int, error) {
	time.Sleep(time.Hour)
	return len(p), nil
}

func TestTheTimeLimitCountsOnlyTheDocumentsOwnTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, clock := startClock(t.Context(), time.Minute, slowWriter{})
		defer clock.stop()
		time.Sleep(50 * time.Second)
		if _, err := clock.Write(nil); err != nil || ctx.Err() != nil {
			t.Fatal("waiting for the index used up the time")
		}
		time.Sleep(11 * time.Second)
		if _, err := (&guarded{extraction: &extraction{ctx: ctx}}).Read(nil); err == nil || !strings.Contains(err.Error(), "time limit") {
			t.Errorf("after the limit: %v", err)
		}
	})
}

func TestRealDocuments(t *testing.T) {
	for name, phrase := range map[string]string{
		"alice-gutenberg.epub": "curiouser and curiouser", "die-verwandlung.latin1.html": "aus unruhigen traumen erwachte",
		"du-halde-description-de-la-chine-4.odt": "la grande muraille", "romeo-and-juliet.docx": "wherefore art thou romeo",
		"pride-and-prejudice.pdf": "it is a truth universally acknowledged, that a single man in possession of a good fortune",
	} {
		if strings.HasSuffix(name, ".pdf") && testing.Short() {
			continue
		}
		text, _, err := extract(t, shared, name, string(testkit.Corpus(t, "documents/"+name)))
		if err != nil || !strings.Contains(fold.Loose.String(text), phrase) || strings.Contains(text, "</") {
			t.Errorf("%s: %d bytes, %v", name, len(text), err)
		}
	}
}

// FuzzMarkup puts its input behind the zip checksums, where the parsers are.
func FuzzMarkup(f *testing.F) {
	f.Add(`<h1>a<h2 id="on">b</h1><t:p>c<t:p>d</t:p></t:p><w:p><w:t>e-</w:t></w:p>`)
	f.Fuzz(func(t *testing.T, markup string) {
		new(hyphenJoiner).join(markup)
		book := epub(t, map[string]string{"b/a.xhtml": markup, "b/nav.xhtml": markup})
		for _, content := range []string{"<html>" + markup, docx(t, markup, nil), odt(t, markup, ""), book, markup} {
			if filetype.Sniff("a", []byte(content)) == filetype.PDF {
				continue
			}
			text, result, err := extract(t, shared, "a", content)
			if err != nil && strings.Contains(err.Error(), "runtime error") {
				t.Error(err)
			}
			if err == nil && slices.ContainsFunc(result.Marks, func(m index.Mark) bool { return m.Offset > int64(len(text)) }) {
				t.Errorf("marks %v lie outside %q", result.Marks, text)
			}
		}
	})
}

func TestAClosedExtractorFails(t *testing.T) {
	e := New()
	testkit.Must(t, errors.Join(e.Close(), e.Close()))
	if _, _, err := extract(t, e, "a.html", "<p>text"); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("err = %v", err)
	}
}

// FuzzPackageFiles reaches the parsers of the files that say where a document's text is.
func FuzzPackageFiles(f *testing.F) {
	f.Add(`<package><rootfile full-path="b/p.opf"/><item id="a" href="../%zz#x"/><spine toc="a"><itemref idref="a"/></spine><navPoint/></package>`)
	f.Fuzz(func(t *testing.T, markup string) {
		book := map[string]string{"mimetype": "application/epub+zip", "META-INF/container.xml": markup, "b/p.opf": markup, "b/toc.ncx": markup}
		related := map[string]string{"_rels/.rels": markup, "word/_rels/document.xml.rels": markup, "[Content_Types].xml": markup}
		for _, content := range []string{zipOf(t, book), docx(t, "", related), odt(t, "", markup)} {
			if _, _, err := extract(t, shared, "a", content); err != nil && strings.Contains(err.Error(), "runtime error") {
				t.Error(err)
			}
		}
	})
}
