package web

import (
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

func book(title, author, text string) string {
	return fmt.Sprintf("The Project Gutenberg eBook\n\nTitle: %s\nAuthor: %s\n\n%s\n", title, author, text)
}

func library() map[string]string {
	return map[string]string{
		"a.txt": book("The Ferry", "Ada Lane", strings.Repeat("Harriet’s love was true, as all in town knew. Harriet wore kid gloves to the harbour on each of those days. ", 30)+
			"\n\nIt rained all through the night. “Come in, Mr. Gray,” said the\nferryman, “the tide is out.” Nobody came. They have shamed Miss Havisham."),
		"b.txt": book("The Cart", "Ada Lane and Bo Reed", strings.Repeat("A true love waits for Harriet. The horse of the carter slept. ", 20)),
		"c.txt": book("The Mill", "Cy Dunn", strings.Repeat("The wheel of the mill turned and Harriet sang. ", 10)),
	}
}

func TestThePageNeverPassesOffAnOldAnswer(t *testing.T) {
	handler := newSite(t, library()).handler()
	release := make(chan struct{})
	v := visitThrough(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// The answers to one search are held back until they are out of date, and so is every count.
		if query := r.URL.Query(); query.Get("q") == "harriet w" || query.Get("limit") == "0" {
			select {
			case <-release:
			case <-r.Context().Done():
			}
		}
		handler.ServeHTTP(w, r)
	}))
	v.search("harriet")
	v.awaitText("#status", "90 matches of “harriet”")
	v.await(`document.querySelector(".strip") && !document.querySelector("[aria-busy]")`)

	v.set("q", "harriet w")
	v.await(`location.search.includes("harriet+w") && [lines, plots, facets, completions].every(e => e.ariaBusy) && getComputedStyle(lines).opacity < 0.5`)
	v.awaitText("#status", "90 matches of “harriet”")
	v.set("q", "harriet s")
	v.awaitText("#status", "10 matches of “harriet s”")
	v.awaitText("#completions", "Harriet sang")

	// The first rows do not wait for their count.
	v.set("q", "e")
	v.awaitText("#status", "Counting the matches of “e”")
	v.await(`document.querySelectorAll(".line").length == 100 && !lines.ariaBusy && plots.ariaBusy`)
	close(release)
	v.await(`/^[\d,]+ matches of “e”$/.test(document.querySelector("#status").textContent) && !document.querySelector("[aria-busy]")`)
	v.await(`[...document.querySelectorAll(".line mark")].every(m => /^e$/i.test(m.textContent))`)

	// A key that is typed and deleted leaves nothing stale.
	v.set("q", "em")
	v.set("q", "e")
	v.await(`!document.querySelector("[aria-busy]")`)
}

func TestEveryCountIsThatOfTheSearchThatItLeadsTo(t *testing.T) {
	v := visit(t, newSite(t, library()))
	const rows, choices = "#counts tbody tr", ".facet:has(span:not(:empty))"
	for _, c := range []struct{ view, selector, count string }{
		{"view=words", rows, "td:nth-child(2)"},
		{"view=words&ngram=2&author=Ada+Lane", rows, "td:nth-child(2)"},
		{"view=keywords&author=Cy+Dunn", rows, "td:nth-child(2)"},
		{"view=collocates&q=love", rows, "td:nth-child(2)"},
		{"view=books&q=harriet", rows, "td:nth-child(2)"},
		{"q=harriet", choices, "span"},
	} {
		evaluate[any](v, fmt.Sprintf(`history.pushState(null, "", "?%s"), dispatchEvent(new PopStateEvent("popstate")), 0`, c.view))
		v.await(fmt.Sprintf(`document.querySelector(%q) && !document.querySelector("[aria-busy]")`, c.selector))
		if strings.Contains(c.view, "collocates") {
			v.await(`!counts.textContent.includes("kid")`)
		}
		links := evaluate[[][]string](v, fmt.Sprintf(`[...document.querySelectorAll(%q)].slice(0, 6).map(e => [(e.querySelector("a") ?? e).href, e.querySelector(%q).textContent])`, c.selector, c.count))
		for _, link := range links {
			evaluate[any](v, fmt.Sprintf(`history.pushState(null, "", %q), dispatchEvent(new PopStateEvent("popstate")), 0`, link[0]))
			v.await(fmt.Sprintf(`!lines.ariaBusy && document.querySelector("#status").textContent.startsWith("%s match")`, link[1]))
		}
	}
}

func TestThePageHelpsAndDoesNotMislead(t *testing.T) {
	s, model := newSite(t, library()), new(testkit.ToyModel)
	s.Embedder = model.Embed
	_, err := index.Update(t.Context(), filepath.Join(s.docs, ".concord"), nil, index.Options{Embedding: &index.Embedding{Model: "toy"}, Embedder: model.Embed})
	testkit.Must(t, err)
	testkit.Await(t, "the vectors", func() bool { return strings.Contains(s.ask("GET /api/documents", "").Body.String(), "toy") })
	v := visit(t, s)

	// A misspelling gets its correction, and not the letters of other words. Other hints are a click from their search.
	v.search("Havesham")
	v.awaitText("#advice", "Havisham (1)")
	v.await(`!document.querySelector(".line, .strip, [aria-busy]")`)
	v.search("wh[e]+l")
	v.awaitText("#advice", "looks like an expression")
	v.click("#advice a")
	v.awaitText("#status", "10 matches")
	v.click("#regexp")

	// A quotation is one search although it has a line break. Its citation is one sentence, with no doubled marks.
	v.paste("said the\nferryman")
	v.awaitText("#status", "1 match of “said the ferryman”")
	v.awaitText("#lines h2", "The Ferry")
	v.click(".line")
	v.awaitText("#reader mark.here", "said the")
	v.click("#cite")
	v.await(`citation.value.startsWith("“‘Come in, Mr. Gray,’ said the ferryman, ‘the tide is out.’”\nAda Lane, The Ferry")`)
	v.click("#close")
	v.click("#advice a")
	v.awaitText("#counts tbody", "said the1ferryman1")

	// Columns sort, and a sorted concordance names its books.
	v.click("#counts th button")
	v.awaitText("#counts tbody", "ferryman1said the1")
	v.search("harriet")
	v.set("sort", "right")
	v.awaitText(".line .place", "The ")

	// Passages can be found by meaning.
	v.click("#show-passages")
	v.click("#meaning-label:not(.unavailable) input")
	v.search("steed")
	v.awaitText("#status", "that may mean “steed”")
	v.awaitText(".passage", "The Cart")

	// On a phone the first match is in the upper half of the screen.
	v.do(chromedp.EmulateViewport(360, 700))
	evaluate[any](v, `location.search = "q=harriet", 0`)
	v.await(`(l => l && !document.querySelector("[aria-busy]") && l.getBoundingClientRect().bottom < 350)(document.querySelector(".line"))`)
}

func TestFunctionWordsAreMarkedOnlyInAMatch(t *testing.T) {
	s := newSite(t, map[string]string{"a.txt": "Of all the horses, the king of Spain had one, and the best."})
	body := s.ask("GET /api/rank?q=the+king+of+horses+and&stop-language=english", "").Body.String()
	if want := `"marks":[[7,10],[11,17],[19,22],[23,27],[28,30]]`; !strings.Contains(body, want) {
		t.Errorf("got %s, want %s", body, want)
	}
}

func TestContentsKnowSeveralStylesOfHeading(t *testing.T) {
	for _, style := range []string{"CHAPTER %d", "FEDERALIST No. %d", " Chapter %d. The Canon", "[ %d ]", "     %d.", "%d THE THREE PRESENTS"} {
		text := "Section 1. General Terms\r\n"
		for n := 1; n <= 3; n++ {
			text += fmt.Sprintf("\r\n\r\n"+style+"\r\n\r\nSome text, of\r\n12 Lines.", n)
		}
		body := newSite(t, map[string]string{"a.txt": text}).ask("GET /api/contents?path=a.txt", "").Body.String()
		last := strings.TrimSpace(fmt.Sprintf(style, 3))
		if want := fmt.Sprintf(`{"start":%d,"section":%q}]`, strings.LastIndex(text, last), last); !strings.Contains(body, want) || strings.Count(body, "section") != 3 {
			t.Errorf("got %s, want three, and last %s", body, want)
		}
	}
}
