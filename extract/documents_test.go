package extract

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/concord-search/concord/internal/test/testkit"
)

// The builders of the small documents that the tests read.

func compress(tb testing.TB, format, text string) string {
	tb.Helper()
	var out bytes.Buffer
	var w io.WriteCloser = gzip.NewWriter(&out)
	var err error
	switch format {
	case "xz":
		w, err = xz.NewWriter(&out)
	case "zstd":
		w, err = zstd.NewWriter(&out)
	}
	testkit.Must(tb, err)
	_, err = io.WriteString(w, text)
	testkit.Must(tb, err)
	testkit.Must(tb, w.Close())
	return out.String()
}

func zipOf(tb testing.TB, parts map[string]string) string {
	tb.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		w, err := archive.Create(name)
		testkit.Must(tb, err)
		_, err = io.WriteString(w, parts[name])
		testkit.Must(tb, err)
	}
	testkit.Must(tb, archive.Close())
	return out.String()
}

func docx(tb testing.TB, body string, more map[string]string) string {
	parts := map[string]string{"word/document.xml": `<w:document xmlns:w="w"><w:body>` + body + `</w:body></w:document>`}
	maps.Copy(parts, more)
	return zipOf(tb, parts)
}

func odt(tb testing.TB, body, manifest string) string {
	return zipOf(tb, map[string]string{
		"mimetype": "application/vnd.oasis.opendocument.text", "META-INF/manifest.xml": "<manifest>" + manifest + "</manifest>",
		"content.xml": `<o:document-content xmlns:o="o" xmlns:t="t"><o:body><o:text>` + body + `</o:text></o:body></o:document-content>`,
	})
}

func epub(tb testing.TB, more map[string]string) string {
	parts := map[string]string{
		"META-INF/container.xml": `<container><rootfiles><rootfile full-path="b/book.opf"/></rootfiles></container>`,
		"b/book.opf": `<package><manifest><item id="1" href="z%20first.xhtml"/><item id="2" href="a.xhtml"/>
			<item id="n" href="nav.xhtml" properties="nav"/></manifest>
			<spine><itemref idref="n"/><itemref idref="1"/><itemref idref="2"/></spine></package>`,
		"b/nav.xhtml":     `<html><nav type="toc"><a href="z%20first.xhtml">The <i>Start</i></a><a href="z%20first.xhtml#on">Onward</a></nav></html>`,
		"b/z first.xhtml": `<html><head><title/><script src="x"/></head><body><p>one</p><p id="on">two</p></body></html>`,
		"b/a.xhtml":       `<html><body><h2>The<br/>End</h2><p>three</p></body></html>`,
	}
	maps.Copy(parts, more)
	return zipOf(tb, parts)
}

// pdf sets each page's lines in Helvetica.
func pdf(trailer string, pages ...[]string) string {
	objects := []string{"<</Type/Catalog/Pages 2 0 R>>", "", "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"}
	kids := ""
	for _, lines := range pages {
		stream := "BT /F 12 Tf 14 TL 72 720 Td "
		for _, line := range lines {
			stream += "(" + line + ") Tj T* "
		}
		kids += fmt.Sprintf("%d 0 R ", len(objects)+1)
		objects = append(objects,
			fmt.Sprintf("<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>/Contents %d 0 R>>", len(objects)+2),
			fmt.Sprintf("<</Length %d>>\nstream\n%sET\nendstream", len(stream)+2, stream))
	}
	objects[1] = fmt.Sprintf("<</Type/Pages/Kids[%s]/Count %d>>", kids, len(pages))
	var body, table strings.Builder
	body.WriteString("%PDF-1.4\n")
	for i, object := range objects {
		fmt.Fprintf(&table, "%010d 00000 n \n", body.Len())
		fmt.Fprintf(&body, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Sprintf("%sxref\n0 %d\n0000000000 65535 f \n%strailer<</Size %[2]d/Root 1 0 R%[4]s>>\nstartxref\n%[5]d\n%%%%EOF\n",
		&body, len(objects)+1, &table, trailer, body.Len())
}
