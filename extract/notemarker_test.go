package extract

import (
	"strings"
	"testing"
)

func TestTheMarkerOfANoteIsLeftOut(t *testing.T) {
	const plain = "the mill stood\n"
	html := func(body string) string { return "<!DOCTYPE html><p>" + body }
	around := func(marker string) string { return "the mill" + marker + " stood" }
	for content, want := range map[string]string{
		html(around(`<a href="#n" role="doc-noteref">iv</a>`)):                                        plain,
		html(around(`<a epub:type="noteref" href="notes.xhtml#n">12</a>`)):                            plain,
		html(around(`<sup><a href="#n">1</a>, <a href="#m">2</a></sup>`)):                             plain,
		html(around(`<a href="#n"><sup>a</sup></a>`)):                                                 plain,
		html(around(`<sup class="reference"><a href="#n"><span>[</span>note 3]</a></sup>`)):           plain,
		html(around(` <a href="#n" class="fnanchor">[A]</a>`)):                                        plain,
		html(around(`<a href="note1.xhtml"><sup>1</sup></a>`)):                                        plain,
		html(around(`<a href="#n"><span class="sup">a</span></a>`)):                                   plain,
		html(around(`<span epub:type="noteref">1</span>`)):                                            plain,
		html(around(`<span class="footnote-ref">1</span>`)):                                           plain,
		html(around(`<a href="#n"><sup>` + strings.Repeat(" ", 60) + `1</sup></a>`)):                  plain,
		html(around(`&#8288;<a href="#n">1</a>`)):                                                     "the mill\u2060 stood\n",
		html(`part<a href="2.html">2</a> in <span class="note">A</span>`):                             "part2 in A\n",
		html(around(`<a href="notes.html#n">*</a>`)):                                                  plain,
		html(`the mill<sup><a href="#n">1</a></sup>stood`):                                            plain,
		html(`水車<sup><a href="#n">1</a></sup>小屋`):                                                     "水車小屋\n",
		html(`the mill,<a href="#n">1</a> and`):                                                       "the mill, and\n",
		html(`<a href="#back">1</a>A note`):                                                           "1 A note\n",
		html(`9 m<sup>2</sup>, the 1<sup>st</sup>`):                                                   "9 m2, the 1st\n",
		html(`see chapter <a href="#c3">3</a>, p.<a href="#p12">12</a>, §<a href="#s">4</a>`):         "see chapter 3, p.12, §4\n",
		html(`the <a role="doc-noteref" href="#n">old mill</a> stood`):                                "the old mill stood\n",
		html(`<a href="#top">T</a>he <a href="#n">mill<p>stood`):                                      "The mill\nstood\n",
		"<FictionBook><body><p>" + around(`<a l:href="#n">[1]</a>`) + "</p></body></FictionBook>":     plain,
		"<TEI><text><p>" + around(`<ref type="noteAnchor" target="#n">1</ref>`) + "</p></text></TEI>": plain,
		docx(t, `<w:p><w:r><w:t>the mill</w:t></w:r><w:r><w:footnoteReference w:customMarkFollows="1"/><w:t>a</w:t></w:r>
			<w:r><w:t> stood</w:t></w:r></w:p>`, nil): plain,
	} {
		if got, _, err := extract(t, shared, "a", content); got != want || err != nil {
			t.Errorf("%.200q gave %q, %v", content, got, err)
		}
	}
}
