package web

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func studyShelf() map[string]string {
	filler := strings.Repeat("The evening went on, and nobody of any note came in at the door.\n\n", 600)
	return map[string]string{
		"sea/ferry.txt": "The Project Gutenberg eBook\n\nTitle: The Ferry\nAuthor: Anonymous\n\nCHAPTER I\n\nA grey whale rose.\n\n" + filler +
			"CHAPTER II\n\nThe old whale dived, slowly, under the keel.\n\n" + filler,
		"land/cart.txt": "A horse saw a whale from the cart.\n",
		"land/he.txt":   "המעבורת יצאה עם שחר, כשעוד ירד שלג על הסיפון.\n",
	}
}

func TestSearchingThePage(t *testing.T) {
	v := visit(t, newSite(t, studyShelf()))
	v.awaitText(".shelf", "The FerryAnonymous")
	v.click(".examples a")
	v.await(`document.querySelector(".line")`)

	// A search with no match falls back on matching by letters, and then on ranked passages. Back undoes each search.
	v.search("dived slowly under")
	v.awaitText("#advice", "1 match of the same letters")
	v.search("keel whale diving")
	v.awaitText(".passage", "The old whale dived")
	evaluate[any](v, "history.back(), 0")
	v.awaitText("#advice", "same letters")

	// The arrows go past a page of results, Tab does not go through them, and a new search starts at the top.
	v.search("evening")
	v.awaitText("#status", "1,200 matches")
	v.await(`[...document.querySelectorAll("#lines a")].filter(a => a.tabIndex == 0).length == 1`)
	evaluate[any](v, `document.querySelectorAll(".line")[99].focus(), 0`)
	v.do(chromedp.KeyEvent(kb.ArrowDown))
	v.await(`document.activeElement == document.querySelectorAll(".line")[100] && finder.scrollTop > 0`)
	v.search("door")
	v.await(`document.querySelector(".line mark").textContent == "door" && finder.scrollTop == 0`)

	// Results can be sorted, filtered, narrowed by conditions and exported.
	v.search("whale")
	v.set("sort", "right")
	v.awaitText(".line .after", "whale dived")
	v.download("#download", "matches.csv", "match,whale,")
	v.download(".legend button", "plot.svg", ">The Ferry</text>")
	v.awaitText("#facets", "sea/2land/1")
	v.click(".facet[title=land]")
	v.awaitText("#status", "1 match")
	v.click("#pinned button")
	v.set("near", "grey")
	v.awaitText(".line .after", "whale rose")
	v.set("near", "")
	v.set("not", "keel")
	v.awaitText(".line .after", "whale from")
	v.set("not", "")
	v.click("#regexp")
	v.search("OLD wh.le")
	v.awaitText(".line mark", "old whale")

	// From right to left, what comes before a match is on its right.
	v.search("שחר")
	v.await(`(l => l?.dir == "rtl" && l.children[0].getBoundingClientRect().left >= l.children[1].getBoundingClientRect().right - 1)(document.querySelector(".line"))`)
	v.click(".line")
	v.await(`document.querySelector("#reader-text p")?.dir == "rtl"`)
}

func TestStudyingAndReadingOnThePage(t *testing.T) {
	v := visit(t, newSite(t, studyShelf()))
	v.search("whale")
	v.click("#show-books")
	v.awaitText("#counts tbody", "cart.txt181,250.00")
	v.download("#download", "documents.csv", `"The Ferry",2,`)
	v.click("#show-collocates")
	v.awaitText("#counts", "logDice")
	v.click("#show-keywords")
	v.click(".facet[title=land]")
	v.awaitText("#counts tbody", "horse")
	v.click("#pinned button")
	v.click("#show-words")
	v.set("ngram", "2")
	v.awaitText("#counts tbody", "evening went1,200")
	v.await(`!counts.textContent.includes("any note")`)
	v.click("#content-words")
	v.awaitText("#counts tbody", "any note1,200")
	v.click("#counts tbody td:last-child")
	v.awaitText("#status", "1,200 matches")

	// The reading pane steps from match to match, lists the contents and makes a citation.
	v.search("whale")
	v.click(`.line[href*="q=whale"][href*="ferry"]`) // The selector must not match a line of the previous search.
	v.awaitText("#which", "1 of 2")
	v.click("#next")
	v.await(`contents.selectedOptions[0]?.text == "CHAPTER II" && which.textContent == "2 of 2"`)
	v.click("#cite")
	v.await(`/^“The old whale.*keel.”\nAnonymous, The Ferry, CHAPTER II. http.*&at=\d+$/.test(citation.value)`)

	// The place that is being read survives a reload, and Back closes the pane.
	evaluate[any](v, `document.querySelector("#reader-text").scrollTop += 3000`)
	v.await(`location.search.includes("read=")`)
	read := evaluate[string](v, `new URLSearchParams(location.search).get("read")`)
	v.do(chromedp.Reload())
	v.await(`(p => p && Math.abs(p.getBoundingClientRect().top - document.querySelector("#reader-text").getBoundingClientRect().top) < 30)` +
		`(document.querySelector('[data-start="` + read + `"]'))`)
	evaluate[any](v, "history.back(), 0")
	v.await(`reader.hidden && q.value == "whale"`)
}
