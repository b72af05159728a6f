package extract

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

// storedZip returns an archive that holds some names and contents, in order and uncompressed.
func storedZip(tb testing.TB, namesAndContents ...string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for i := 0; i < len(namesAndContents); i += 2 {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: namesAndContents[i]})
		testkit.Must(tb, err)
		_, err = io.WriteString(w, namesAndContents[i+1])
		testkit.Must(tb, err)
	}
	testkit.Must(tb, archive.Close())
	return out.String()
}

func withoutDirectory(archive string) string {
	entries, _, _ := strings.Cut(archive, "PK\x01\x02")
	return entries
}

func TestAFlawCostsOnlyTheFlawedPart(t *testing.T) {
	fb2 := func(body string) string { return "<FictionBook><body>" + body + "</body></FictionBook>" }
	spine := func(item string) map[string]string {
		return map[string]string{"b/book.opf": `<package><manifest><item id="1" ` + item + `/><item id="2" href="a.xhtml"/></manifest>
			<spine><itemref idref="1"/><itemref idref="2"/></spine></package>`}
	}
	withEntities := func(declarations, body string) string { return "<!DOCTYPE html [" + declarations + "]><p>" + body }
	const lastChapter = "The\nEnd\nthree\n"
	gzipped := compress(t, "gzip", "one two\n")
	for _, c := range []struct{ name, content, text, loss string }{
		{"a", gzipped[:len(gzipped)-4], "one two\n", "broken gzip"},
		{"a", gzipped + "rubbish at the end", "one two\n", "broken gzip"},
		{"a", epub(t, spine(`href="gone.xhtml"`)), lastChapter, "b/gone.xhtml: it is missing"},
		{"a", epub(t, spine(`href="file:///outside.xhtml"`)), lastChapter, "outside the book"},
		{"a", epub(t, spine(`id="other" href="plate.png" media-type="image/png"`)), lastChapter, ""},
		{"a", epub(t, map[string]string{"b/book.opf": "<package><manifest>"}), lastChapter + "The StartOnward\none\ntwo\n", "spine is missing or broken"},
		{"a", epub(t, map[string]string{"b/nav.xhtml": "<nav"}), "one\ntwo\n" + lastChapter, ""},
		{"a", epub(t, map[string]string{"META-INF/encryption.xml": `<e><CipherReference URI="b/a.xhtml"/></e>`}), "one\ntwo\n", "b/a.xhtml: it is encrypted"},
		{"a.epub", withoutDirectory(epub(t, nil)), "one\ntwo\n" + lastChapter, "broken EPUB"},
		{"a.docx", withoutDirectory(docx(t, "<w:p><w:t>one</w:t></w:p>", nil)), "one\n", "broken DOCX"},
		{"a", docx(t, "<w:p><w:t>one</w:t></w:p>", map[string]string{"word/footnotes.xml": "<n><p><t>two</t><", "word/header1.xml": "<h><t>three</t></h>"}),
			"one\ntwo\nthree\n", "word/footnotes.xml: it is cut short"},
		{"a", docx(t, `<w:altChunk r:id="1"/><w:p><w:t>one</w:t></w:p>`, nil), "one\n", "imported document is missing"},
		{"a", docx(t, "<w:p><w:t>one\x01 &amp; a < b</w:t></w:x></w:p>", nil), "one\x01 & a < b\n", ""},
		{"a", odt(t, "<t:p>one</t:p>two</t:p><t:p>three</t:p>", ""), "one\ntwo\nthree\n", ""},
		{"a", fb2("<p>one</strong></p><p>t<emphasis>wo</p>"), "one\ntwo\n", ""},
		{"a", fb2(`<p>one<binary>two</p><p>three</p>`), "one\nthree\n", "unclosed <binary>"},
		{"a", fb2(`<p>one</p><p id="x>two</p><p id="y">three</p>`), "one\nthree\n", "malformed <p>"},
		{"a", "<FictionBook><description><body><p>one</p></body></FictionBook>", "one\n", ""},
		{"a", "<TEI><teiHeader><text><p>one</p></text></TEI>", "one\n", ""},
		{"a", "<TEI><text><p>one<note>two", "one\ntwo\n", "cut short"},
		{"a", fb2("<p>one</p>" + strings.Repeat("<a>", deepestXML)), "one\n", "nesting limit"},
		{"a", withEntities(`<!ENTITY big "`+strings.Repeat("x", longestEntity+1)+`"><!ENTITY outer "a &big;">`, "&outer;"), "a &big;\n", "&big; is over 4 KiB"},
		{"a", withEntities(`<!ENTITY far SYSTEM "far.txt">`, "one &far;"), "one &far;\n", "in another file"},
		{"a", withEntities(`<!ENTITY unused SYSTEM "far.txt"><!ENTITY none "">`+strings.Repeat(" ", 50_000)+`<!ENTITY a "one">`, "&none;&a;"), "one\n", ""},
	} {
		got, result, err := extract(t, shared, c.name, c.content)
		if err != nil || got != c.text || !strings.Contains(result.Loss, c.loss) || c.loss == "" && result.Loss != "" {
			t.Errorf("got %q with the loss %q and the error %v; want %q with %q", got, result.Loss, err, c.text, c.loss)
		}
	}
}

func TestAFlawedArchiveKeepsItsOtherMembers(t *testing.T) {
	book := storedZip(t, "mimetype", "application/epub+zip", "a.opf", `<p><item id="a" href="a.html"/><itemref idref="a"/></p>`, "a.html", "one")
	three := tarOf(t, map[string]string{"a": "one", "b": "two", "c": "three"})
	damaged := three[:1024] + "!" + three[1025:]
	const afterDamage = "/a: one\n/c: three\n! broken tar: the header of a member is damaged\n"
	for content, want := range map[string]string{
		storedZip(t, "a.epub", book, "b", "two"):               "/a.epub: one\n/b: two\n",
		withoutDirectory(storedZip(t, "a", "one", "b", "two")): "/a: one\n/b: two\n! broken zip",
		damaged:                      afterDamage,
		compress(t, "gzip", damaged): afterDamage,
		tarOf(t, map[string]string{"a": "one"}) + tarOf(t, map[string]string{"b": "two"}): "/a: one\n/b: two\n",
	} {
		if got := withMembers(t, shared, index.File{Path: "f.zip"}, content); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// However a file is cut, either its text is whole or the outcome says that it is not.
func TestNoCutIsSilent(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var words strings.Builder
	for range 5000 {
		fmt.Fprint(&words, random.IntN(1000), " ")
	}
	text := words.String()
	for name, whole := range map[string]string{
		"a.gz": compress(t, "gzip", text), "a.xz": compress(t, "xz", text), "a.zst": compress(t, "zstd", text),
		"a.docx": docx(t, "<w:p><w:t>"+text+"</w:t></w:p>", nil), "a.odt": odt(t, "<t:p>"+text+"</t:p>", ""),
		"a.epub": epub(t, map[string]string{"b/a.xhtml": text}), "a.rtf": `{\rtf1 ` + text + "}",
		"a.fb2": "<FictionBook><body><p>" + text + "</p></body></FictionBook>", "a.xml": "<TEI><text><p>" + text + "</p></text></TEI>",
	} {
		want, _, err := extract(t, shared, name, whole)
		testkit.Must(t, err)
		for range 50 {
			cut := 20 + random.IntN(len(whole)-20)
			if got, result, err := extract(t, shared, name, whole[:cut]); got != want && err == nil && result.Loss == "" {
				t.Errorf("%s cut at %d of %d gave %d of %d bytes in silence", name, cut, len(whole), len(got), len(want))
			}
		}
	}
}

func FuzzZipSalvage(f *testing.F) {
	f.Add(withoutDirectory(epub(f, nil)))
	f.Add(withoutDirectory(storedZip(f, "a", "one")))
	f.Fuzz(func(t *testing.T, content string) {
		if got := withMembers(t, shared, index.File{Path: "a.zip"}, localHeaderSignature+content); strings.Contains(got, "runtime error") {
			t.Error(got)
		}
	})
}

func TestRTFCorners(t *testing.T) {
	const fonts = `{\rtf1\ansi\ansicpg1251{\fonttbl{\f1\fcharset0 Calibri;}}`
	for content, want := range map[string]string{
		fonts + `\f1 caf\'e9 \plain \'e4\'e0}`:                                                                  "café да\n",
		fonts + `\f1 \'f3\'f2\'f0\'ee \'e8 \'e4\'e0}`:                                                           "утро и да\n",
		`{\rtf1 end\column start}`:                                                                              "end\nstart\n",
		`{\rtf1 the {\*\do\dobxpage\dptxbx{\dptxbxtext box\par}\dpx1}ferry}`:                                    "the ferry\nbox\n",
		`{\rtf1 the {\shp{\*\shpinst{\sp{\sn a}{\sv b}}{\shptxt box}}{\shprslt{\*\do{\dptxbxtext box}}}}ferry}`: "the ferry\nbox\n",
		`{\rtf1 one} two\par three}`:                                                                            "one two\nthree\n",
		"{\\rtf1 one}\r\n\x00\x01padding":                                                                       "one\n",
	} {
		if got, result, err := extract(t, shared, "a", content); got != want || err != nil || result.Loss != "" {
			t.Errorf("%s gave %q, %q, %v", content, got, result.Loss, err)
		}
	}
}

func TestALongAttachmentKeepsItsDeclaredCharset(t *testing.T) {
	var text strings.Builder
	mail := "From: a\nSubject: b\nMIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=B\n\n--B\nContent-Type: text/plain; charset=iso-8859-2\n" +
		"Content-Disposition: attachment; filename=a.txt\n\n" + strings.Repeat("plain words\n", sampleSize/10) + "\xbf\xf3\xb3\xe6\n--B--\n"
	file := index.File{Path: "a.eml", Content: io.NewSectionReader(strings.NewReader(mail), 0, int64(len(mail)))}
	file.Members = &index.Members{End: func(m index.Member) error { return m.Err }}
	if _, err := shared.Extract(t.Context(), file, &text); err != nil || !strings.Contains(text.String(), "żółć") {
		t.Errorf("the text ends in %q, %v", text.String()[max(text.Len()-80, 0):], err)
	}
}
