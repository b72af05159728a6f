package extract

import (
	"regexp"
	"strings"
	"testing"
)

func TestNoMissingOrDoubledTagCostsAWord(t *testing.T) {
	const run = `<w:r><w:rPr><w:b/></w:rPr><w:t>`
	const properties = `<w:pPr><w:tabs><w:tab/></w:tabs><w:rPr><w:i/></w:rPr></w:pPr>`
	for body, pack := range map[string]func(string) string{
		`<w:p>` + properties + run + `one </w:t></w:r>` + run + `two</w:t></w:r></w:p><w:p>` + properties +
			`<w:hyperlink>` + run + `three</w:t></w:r></w:hyperlink></w:p>`: func(body string) string { return docx(t, body, nil) },
		`<t:p><t:span>one </t:span></t:p><t:list><t:list-item><t:p>two <t:a>three</t:a></t:p></t:list-item></t:list>`: func(body string) string { return odt(t, body, "") },
	} {
		for _, at := range regexp.MustCompile(`<[^>]*>`).FindAllStringIndex(body, -1) {
			for _, flawed := range []string{body[:at[0]] + body[at[1]:], body[:at[1]] + body[at[0]:]} {
				got, _, err := extract(t, shared, "a", pack(flawed))
				if strings.Join(strings.Fields(got), "") != "onetwothree" || err != nil {
					t.Errorf("%s gave %q, %v", flawed, got, err)
				}
			}
		}
	}
}
