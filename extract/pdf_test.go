package extract

import (
	"bytes"
	"compress/zlib"
	"errors"
	"hash/adler32"
	"strings"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

// flawedPDF returns a file whose page is object 3. It has no table of offsets, which PDFium rebuilds.
func flawedPDF(catalog, kids, page, content, objects string) string {
	return "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R" + catalog + ">>endobj\n2 0 obj<</Type/Pages" + kids + ">>endobj\n" +
		"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>/Contents 4 0 R" + page + ">>endobj\n" +
		"4 0 obj<<>>stream\n" + content + "\nendstream endobj\n" + objects + "\ntrailer<</Root 1 0 R>>"
}

func TestPDFLosesNothingInSilence(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles PDFium")
	}
	const onePage, body, box = "/Count 1/Kids[3 0 R]", "BT/F 12 Tf 72 500 Td(body)Tj ET", "/Type/Annot/Rect[9 9 90 20]"
	const file = "5 0 obj<</Type/Filespec/F(a.txt)/EF<</F 6 0 R>>>>endobj 6 0 obj<</Length 5>>stream\ninner\nendstream endobj"
	const attached = "/Names<</EmbeddedFiles<</Names[(a.txt)5 0 R]>>>>"
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	_, err := z.Write([]byte(body))
	testkit.Must(t, errors.Join(err, z.Close()))
	withChecksum := func(sum string) string {
		content := packed.String()[:packed.Len()-adler32.Size] + sum
		return strings.Replace(flawedPDF("", onePage, "", content, ""), "<<>>stream", "<</Filter/FlateDecode>>stream", 1)
	}
	withoutTrailer, _, _ := strings.Cut(flawedPDF("", onePage, "", body, ""), "trailer")
	for _, c := range []struct{ content, want, loss string }{
		{flawedPDF("", onePage, "/Annots[null<<"+box+"/Subtype/Text/Contents(note)>><<"+box+"/Subtype/Popup/Contents(note)>>]", body, ""), ": body note\n", ""},
		{flawedPDF("/AcroForm<</Fields[5 0 R 7 0 R]>>", onePage, "/Annots[6 0 R 8 0 R]", body,
			"5 0 obj<</FT/Tx/T(a)/V(value)/Kids[6 0 R]>>endobj 6 0 obj<<"+box+"/Subtype/Widget/Parent 5 0 R>>endobj "+
				"7 0 obj<</FT/Btn/T(b)/V/Off/Kids[8 0 R]>>endobj 8 0 obj<<"+box+"/Subtype/Widget/Parent 7 0 R>>endobj"), ": body value\n", ""},
		{flawedPDF(attached, onePage, "", body, file), "/a.txt: inner\n: body\n", ""},
		{flawedPDF("", onePage, "/Annots[<<"+box+"/Subtype/FileAttachment/FS 5 0 R>>]", body, file), "/a.txt: inner\n: body\n", ""},
		{flawedPDF("", "/Count 3/Kids[3 0 R 8 0 R 9 0 R]", "", body, ""), ": body\n", "pages 2 to 3: it does not load"},
		{"%PDF-1.4\n" + withoutTrailer[max(strings.Index(withoutTrailer, "3 0 obj"), 0):], ": body\n", "broken PDF: it is cut short"},
		{withChecksum(packed.String()[packed.Len()-adler32.Size:]), ": body\n", ""},
		{withChecksum(""), ": body\n", ""},
		{withChecksum("1234"), ": body\n", "broken PDF: a compressed stream is damaged, so text may be missing"},
		{withoutTrailer, ": body\n", "broken PDF: it is cut short"},
		{flawedPDF("", onePage, "", "", ""), "! " + errBlank.Error(), ""},
		{flawedPDF("", onePage, "", "0 0 9 9 re f", ""), "! " + errOnlyDrawings.Error(), ""},
		{flawedPDF("", onePage, "", "BI/W 1/H 1/BPC 8/CS/G ID x EI", ""), "! " + errOnlyScans.Error(), ""},
	} {
		_, result, _ := extract(t, shared, "a", c.content)
		if got := withMembers(t, shared, index.File{}, c.content); !strings.HasPrefix(got, c.want) || result.Loss != c.loss {
			t.Errorf("got %q with the loss %q; want %q with %q", got, result.Loss, c.want, c.loss)
		}
	}
}
