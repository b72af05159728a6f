package extract

import (
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

// related lists relationships, each given as "id kind target".
func related(relationships ...string) string {
	list := "<Relationships>"
	for _, r := range relationships {
		fields := strings.Fields(r)
		list += fmt.Sprintf(`<Relationship Id=%q Type="x/%s" Target=%q %s/>`, fields[0], fields[1], fields[2], strings.Join(fields[3:], " "))
	}
	return list + "</Relationships>"
}

func shape(text string) string { return "<p:sp><a:p><a:r><a:t>" + text + "</a:t></a:r></a:p></p:sp>" }

// packageOf zips some parts with some changes. A part that is changed to "" is removed.
func packageOf(tb testing.TB, parts, changes map[string]string) string {
	maps.Copy(parts, changes)
	maps.DeleteFunc(parts, func(_, content string) bool { return content == "" })
	return zipOf(tb, parts)
}

// pptx has two slides, whose order is not that of their names.
func pptx(tb testing.TB, changes map[string]string) string {
	return packageOf(tb, map[string]string{
		"ppt/presentation.xml": `<p:presentation><p:sldId id="1" r:id="b"/><p:sldId id="2" r:id="a"/>
			<p:extLst><p14:sldId id="1"/></p:extLst></p:presentation>`,
		"ppt/_rels/presentation.xml.rels": related("a slide slides/slide1.xml", "b slide /ppt/slides/slide2.xml"),
		"ppt/slides/slide2.xml":           `<p:sld><p:sp><p:ph type="title"/><a:p><a:t>The</a:t><a:br/><a:t>St</a:t><a:t>art</a:t></a:p></p:sp></p:sld>`,
		"ppt/slides/slide1.xml":           "<p:sld><p:grpSp>" + shape("end") + "</p:grpSp></p:sld>",
	}, changes)
}

func xlsx(tb testing.TB, rows string, changes map[string]string) string {
	return packageOf(tb, map[string]string{
		"xl/workbook.xml":            `<workbook><sheet name="Ships" r:id="a"/></workbook>`,
		"xl/_rels/workbook.xml.rels": related("a worksheet worksheets/sheet1.xml", "s sharedStrings sharedStrings.xml"),
		"xl/sharedStrings.xml":       `<sst><si><r><t>un</t></r> <r><t>broken_x000D_line</t></r><rPh><t>no</t></rPh></si><si><t>_x005F_x0041_</t></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmt numFmtId="164" formatCode="d mmm yyyy"/><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs>
			<cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="4"/></cellXfs></styleSheet>`,
		"xl/worksheets/sheet1.xml": "<worksheet>" + rows + "</worksheet>",
	}, changes)
}

func openContent(kind, body string) string {
	return fmt.Sprintf("<o:document-content><o:body><o:%s>%s</o:%[1]s></o:body></o:document-content>", kind, body)
}

func odf(tb testing.TB, kind, body string, more map[string]string) string {
	return packageOf(tb, map[string]string{"mimetype": "application/vnd.oasis.opendocument." + kind, "content.xml": openContent(kind, body)}, more)
}

const chart = `<c:chartSpace><c:chart><a:p><a:t>Winds</a:t></a:p>
	<c:ser><c:cat><c:f>no</c:f><c:pt><c:v>North</c:v></c:pt></c:cat>
	<c:val><c:numCache><c:formatCode>0%</c:formatCode><c:pt><c:v>0.5</c:v></c:pt><c:pt><c:v>0.5</c:v></c:pt></c:numCache></c:val></c:ser>
	<c:ser><c:cat><c:pt><c:v>North</c:v></c:pt></c:cat></c:ser></c:chart></c:chartSpace>`

// An officeCase wants some text, in which each section starts with its name in square brackets.
type officeCase struct{ name, content, want, loss string }

func checkOffice(t *testing.T, cases []officeCase) {
	t.Helper()
	for _, c := range cases {
		got, result, err := extract(t, shared, "a", c.content)
		for _, m := range slices.Backward(result.Marks) {
			got = got[:m.Offset] + "[" + m.Section + "]" + got[m.Offset:]
		}
		if got != c.want || err != nil || !strings.Contains(result.Loss, c.loss) || c.loss == "" && result.Loss != "" {
			t.Errorf("%s: got %q, loss %q, %v", c.name, got, result.Loss, err)
		}
	}
}

func TestSlides(t *testing.T) {
	const first = "[Slide 1: The Start]The\nStart\n"
	checkOffice(t, []officeCase{
		{"PPTX", pptx(t, map[string]string{
			"ppt/slides/_rels/slide2.xml.rels": related("c comments ../c.xml", "n notesSlide ../n.xml"),
			"ppt/n.xml":                        `<p:notes>` + shape("note") + `<a:fld type="slidenum"><a:t>1</a:t></a:fld></p:notes>`,
			"ppt/c.xml":                        `<p:cmLst><p:cm><p:text>comment</p:text></p:cm></p:cmLst>`,
			"ppt/slides/slide3.xml":            shape("deleted"),
		}), first + "note\ncomment\n[Slide 2]end\n", ""},
		{"a missing slide", pptx(t, map[string]string{"ppt/slides/slide2.xml": ""}), "[Slide 2]end\n", "slide2.xml: it is missing"},
		{"a slide that is cut short", pptx(t, map[string]string{"ppt/slides/slide1.xml": "<p:sld><a:t>en"}), first + "[Slide 2]en\n", "cut short"},
		{"no relationships", pptx(t, map[string]string{"ppt/_rels/presentation.xml.rels": ""}), "[Slide 1]end\n[Slide 2: The Start]The\nStart\n", "does not say where"},
		{"ODP", odf(t, "presentation", `<d:page><d:frame p:class="title"><t:p>The<t:line-break/>Start</t:p></d:frame>
			<o:annotation><dc:creator>no</dc:creator><t:p>comment</t:p></o:annotation>
			<p:notes><d:frame><t:p>note<t:page-number>1</t:page-number></t:p></d:frame></p:notes></d:page>
			<d:page/><d:page><d:g><d:rect><t:p>end</t:p></d:rect></d:g></d:page>`, nil), first + "comment\nnote\n[Slide 3]end\n", ""},
	})
}

func TestSheets(t *testing.T) {
	const date = `<row><c s="1"><v>45366</v></c></row>`
	cell := func(attributes, text string) string {
		return "<t:table-cell " + attributes + "><x:p>" + text + "</x:p></t:table-cell>"
	}
	checkOffice(t, []officeCase{
		{"XLSX", xlsx(t, `<row><c t="s"><v>0</v></c><c/><c t="s"><v>1</v></c><c t="inlineStr"><is><t>007</t></is></c></row><row/>
			<row><c s="2"><f>no</f><v>1234.5</v></c><c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c><c t="d" s="1"><v>2024-03-16T10:00:00Z</v></c></row>`+date, nil),
			"[Ships]unbroken line\t_x0041_\t007\n1,234.50\tTRUE\t#N/A\t16 Mar 2024\n15 Mar 2024\n", ""},
		{"days from 1904", xlsx(t, date, map[string]string{
			"xl/workbook.xml": `<workbook><workbookPr date1904="1"/><sheet r:id="a"/></workbook>`,
		}), "[Sheet 1]16 Mar 2028\n", ""},
		{"no strings", xlsx(t, `<row><c t="s"><v>0</v></c></row>`+date, map[string]string{"xl/sharedStrings.xml": ""}), "[Ships]15 Mar 2024\n", "missing from the shared strings"},
		{"charts and comments", xlsx(t, date+`<drawing r:id="d"/>`, map[string]string{
			"xl/worksheets/_rels/sheet1.xml.rels": related("d drawing /d.xml", "c comments /c.xml", "t threadedComment /t.xml"),
			"d.xml":                               `<x:wsDr><c:chart r:id="c"/></x:wsDr>`, "_rels/d.xml.rels": related("c chart chart.xml"), "chart.xml": chart,
			"t.xml": `<t:all><threadedComment ref="A1"><text>thread</text></threadedComment></t:all>`,
			"c.xml": `<comments><author>no</author><comment ref="A1"><text><t>no</t></text></comment><comment ref="A2"><text><t>note</t></text></comment></comments>`,
		}), "[Ships]15 Mar 2024\nWinds\nNorth\n50%\n50%\nthread\nnote\n", ""},
		{"ODS", odf(t, "spreadsheet", `<t:table t:name="Ships"><t:table-row t:number-rows-repeated="2">`+
			cell(`o:value="0.5" t:number-columns-repeated="2"`, "50%")+`<t:table-cell o:value="7"/></t:table-row>
			<t:table-row><t:table-cell><o:annotation><dc:date>no</dc:date><x:p>comment</x:p></o:annotation><x:p>a<x:s/>b</x:p><x:p>c</x:p></t:table-cell>`+
			cell("", "d")+`</t:table-row></t:table><t:table t:name="Full"><t:table-row t:number-rows-repeated="1048576">`+
			cell(`t:number-columns-repeated="99999999999999999999"`, "all")+cell("", "over")+`</t:table-row></t:table>`, nil),
			"[Ships]50%\t50%\t7\n50%\t50%\t7\na b c\td\ncomment\n[Full]all\tover\n", ""},
	})
}

func TestSharedStringsKeepToTheLimitOfExpansion(t *testing.T) {
	e := New()
	e.limits.freeSize, e.limits.ratio = 100_000, 10
	long := map[string]string{"xl/sharedStrings.xml": "<sst><si><t>" + strings.Repeat("word ", 2000) + "</t></si></sst>"}
	text, _, err := extract(t, e, "a", xlsx(t, strings.Repeat(`<c t="s"><v>0</v></c>`, 500), long))
	if !errors.Is(err, errExpands) || len(text) > 120_000 {
		t.Errorf("%d bytes, %v", len(text), err)
	}
}

func TestWhatIsEmbedded(t *testing.T) {
	inWord := func(element, part string) string {
		return docx(t, "<w:p><w:r><w:t>a whole</w:t>"+element+element+"<w:t> sentence</w:t></w:r></w:p>", map[string]string{
			"word/_rels/document.xml.rels": related("e x e.bin", "gone x gone.xml", `link x a.xlsx TargetMode="External"`),
			"word/e.bin":                   part, "word/_rels/e.bin.rels": related("self x e.bin"),
		})
	}
	const sentence, object = "a whole sentence\n", `<o:OLEObject r:id="e"/>`
	nested := pptx(t, nil)
	for range 9 {
		nested = inWord(object, nested)
	}
	checkOffice(t, []officeCase{
		{"a chart", inWord(`<c:chart r:id="e"/>`, chart), sentence + "Winds\nNorth\n50%\n50%\n", ""},
		{"SmartArt", inWord(`<d:relIds r:dm="e"/>`, "<d:pt><d:t>"+shape("step")+"</d:t></d:pt>"), sentence + "step\n", ""},
		{"a chart in itself", inWord(`<c:chart r:id="e"/>`, shape("once")+`<c:chart r:id="self"/>`), sentence + "once\n", ""},
		{"slides", inWord(object, pptx(t, nil)), sentence + "The\nStart\nend\n", ""},
		{"an OLE object", inWord(object, oleObject("Package", pptx(t, nil))), sentence + "The\nStart\nend\n", ""},
		{"a packaged file", inWord(object, oleObject("\x01Ole10Native", "size\x02\x00a.txt\x00path\x00\x00\x00\x03\x00\x02\x00\x00\x00t\x00\x04\x00\x00\x00text")), sentence + "text\n", ""},
		{"an equation", inWord(object, oleObject("Equation Native", "no")), sentence, ""},
		{"a broken object", inWord(object, oleObject("Package", "")[:600]), sentence, "broken OLE object"},
		{"a link", inWord(`<o:OLEObject r:id="link"/>`, ""), sentence, ""},
		{"a missing chart", inWord(`<c:chart r:id="gone"/>`, ""), sentence, "gone.xml: it is missing"},
		{"too deep", nested, strings.Repeat(sentence, 9), "nesting limit"},
		{"ODT", odf(t, "text", `<t:p>a whole<d:object x:href="./Object 1"/><d:object-ole x:href="./Object%202"/><d:object x:href="../link.ods"/> sentence</t:p>`, map[string]string{
			"Object 1/content.xml": openContent("chart", `<chart:title><t:p>Winds</t:p></chart:title><d:object x:href="."/>`),
			"Object 2":             oleObject("Package", docx(t, "<w:p><w:t>inner</w:t></w:p>", nil)),
		}), sentence + "Winds\ninner\n", ""},
		{"sheets in ODP", odf(t, "presentation", `<d:page><d:frame><d:object x:href="./S"/></d:frame></d:page>`, map[string]string{
			"S/content.xml": openContent("spreadsheet", `<t:table t:name="no"><t:table-row><t:table-cell><x:p>cell</x:p></t:table-cell></t:table-row></t:table>`),
		}), "[Slide 1]cell\n", ""},
	})
}

// oleObject returns a compound file with one stream. Its sectors are the table, the directory and then the stream.
func oleObject(name, stream string) string {
	const sectorSize, streamSectors, endOfChain, free = 512, 8, 0xFFFFFFFE, 0xFFFFFFFF
	file := make([]byte, (3+streamSectors)*sectorSize)
	put := func(at int, words ...uint32) {
		for i, word := range words {
			binary.LittleEndian.PutUint32(file[at+4*i:], word)
		}
	}
	put(0, 0xE011CFD0, 0xE11AB1A1)
	put(24, 0x0003003E, 0x0009FFFE, 6, 0, 0, 1, 1, 0, 4096, endOfChain, 0, endOfChain)
	put(sectorSize, 0xFFFFFFFD, endOfChain, 3, 4, 5, 6, 7, 8, 9, endOfChain)
	root, entry := 2*sectorSize, 2*sectorSize+128
	put(root+64, 5<<16, free, free, 1)
	for i := range len(name) {
		file[entry+2*i] = name[i]
	}
	put(entry+64, 2<<16|uint32(2*len(name)+2), free, free, free)
	put(entry+116, 2, streamSectors*sectorSize)
	copy(file[3*sectorSize:], stream)
	return string(file)
}

func TestRealOfficeDocuments(t *testing.T) {
	for name, phrase := range map[string]string{
		"testPPT.pptx": "Black Panther", "testEXCEL.xlsx": "15\t225", "testFooter.ods": "Data 3\tData 4",
		"testWORD_charts.docx": "wants a peach", "testWORD_diagramData.docx": "And then here",
	} {
		text, result, err := extract(t, shared, "a", string(testkit.Corpus(t, "office/"+name)))
		if err != nil || result.Loss != "" || strings.Count(text, phrase) != 1 || strings.Contains(text, "<") {
			t.Errorf("%s: %q, %+v, %v", name, text, result, err)
		}
	}
}

// FuzzOffice puts its input in each kind of part in turn.
func FuzzOffice(f *testing.F) {
	f.Add(chart + `<row><c t="s" s="1"><v>0</v></c></row><sldId r:id="a"/><sheet r:id="a"/><AlternateContent><Choice/></AlternateContent>`)
	f.Add(`<page><frame class="title"><p>a<object href="."/></p><page/></frame></page><spreadsheet><table><table-row number-rows-repeated="3"><table-cell><p>b<annotation>`)
	f.Fuzz(func(t *testing.T, markup string) {
		for _, part := range []string{"ppt/presentation.xml", "ppt/slides/slide1.xml"} {
			checkSound(t, "a", pptx(t, map[string]string{part: markup}))
		}
		for _, part := range []string{"xl/workbook.xml", "xl/styles.xml", "xl/sharedStrings.xml"} {
			checkSound(t, "a", xlsx(t, markup, map[string]string{part: markup}))
		}
		checkSound(t, "a", odf(t, "presentation", markup, nil))
		checkSound(t, "a", odf(t, "spreadsheet", markup, nil))
	})
}

func FuzzOLE(f *testing.F) {
	f.Add([]byte(oleObject("Package", "text")))
	f.Add([]byte("size\x02\x00a\x00b\x00flag\x01\x00\x00\x00c\x01\x00\x00\x00d"))
	f.Fuzz(func(t *testing.T, object []byte) {
		unpackage(object)
		checkSound(t, "a", odf(t, "text", `<object-ole href="O"/>`, map[string]string{"O": string(object)}))
	})
}

func TestAnEmbeddedDOCIsReadUnderConversion(t *testing.T) {
	if !antiword.isInstalled() {
		t.Skip("needs antiword")
	}
	content := odf(t, "text", `<t:p>outer<d:object-ole x:href="O"/></t:p>`, map[string]string{"O": converted(t, "mill.doc")})
	for _, convert := range []bool{false, true} {
		var text strings.Builder
		result, err := shared.Extract(t.Context(), index.File{Path: "a", Content: sectionOf(content), Convert: convert}, &text)
		if err != nil || result.Loss != "" || strings.Contains(text.String(), "mill") != convert {
			t.Errorf("with conversion %v: %q, %q, %v", convert, &text, result.Loss, err)
		}
	}
}
