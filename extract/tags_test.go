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

func TestUnclosedMarkupHidesNoTextInSilence(t *testing.T) {
	page := func(flaw string) string { return "<html><body><p>one</p>" + flaw + "<p>two</p></body></html>" }
	const both = "one\ntwo\n"
	for _, c := range []struct{ content, text, loss string }{
		{page("<!--"), both, ""},
		{page("<script>"), both, ""},
		{page("<title><style>"), both, ""},
		{page(strings.Repeat("<!--", 20)), "one\n", "unclosed comment"},
		{page(`<a href="x>`), both, "ends inside a tag"},
		{page(`<p lost words</p>`), both, "malformed <p>"},
		{page(`<a href="x>lost</a><a href="y">`), both, "malformed <a>"},
		{page(`<a href="x>lost <a href="http://y/z">`), both, "malformed <a>"},
		{page(`</i lost <b>`), both, "malformed </i>"},
		{"<html><p>one<!-- lost", "one\n", "ends inside a comment"},
		{"<html><p>one<script>lost", "one\n", "ends inside a <script>"},
		{"<html><p>one<a hr", "one\n", "ends inside a tag"},
		{`<?xml version="1.0"?><html><body><p>one`, "one\n", "cut short"},
		{"<FictionBook><body><p lost words <emphasis>one</emphasis></p></body></FictionBook>", "one\n", "malformed <p>"},
		// These hide no text.
		{"<html><p>one", "one\n", ""},
		{page(`<script>write("</body></html>")</script><!-- </body> -->`), both, ""},
		{page(`<a data-tip="<b>x</b>" download hidden></a><img src="x"</a>`), both, ""},
		{page("") + "<!-- served in 2 ms", both, ""},
	} {
		got, result, err := extract(t, shared, "a", c.content)
		if err != nil || got != c.text || !strings.Contains(result.Loss, c.loss) || c.loss == "" && result.Loss != "" {
			t.Errorf("%s gave %q with the loss %q and the error %v", c.content, got, result.Loss, err)
		}
	}
}
