package web

import (
	"context"
	"encoding/xml"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/concord-search/concord/internal/test/testkit"
)

type visitor struct {
	*testing.T
	ctx context.Context
}

func visit(t *testing.T, s *site) *visitor { return visitThrough(t, s.handler()) }

func visitThrough(t *testing.T, handler http.Handler) *visitor {
	path, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("needs chromium on the PATH, and no -short")
	}
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WindowSize(1280, 800),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Getuid() == 0))
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	v := &visitor{t, ctx}
	v.do(chromedp.Navigate(server.URL))
	return v
}

func (v *visitor) do(actions ...chromedp.Action[chromedp.Void]) {
	v.Helper()
	testkit.Must(v, chromedp.Do(v.ctx, actions...))
}

func evaluate[T any](v *visitor, expression string) T {
	v.Helper()
	value, err := chromedp.Run(v.ctx, chromedp.Evaluate[T](expression))
	testkit.Must(v, err)
	return value
}

// await waits until a JavaScript expression is true.
func (v *visitor) await(condition string) {
	v.Helper()
	for deadline := time.Now().Add(30 * time.Second); !evaluate[bool](v, "Boolean("+condition+")"); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			v.Fatalf("never true: %s\n%.1000s", condition, evaluate[string](v, "location.search + ' ' + document.body.innerText"))
		}
	}
}

func (v *visitor) awaitText(selector, text string) {
	v.Helper()
	v.await(fmt.Sprintf("document.querySelector(%q)?.textContent.includes(%q)", selector, text))
}

// pressSlash is not chromedp.KeyEvent, which types the character even when the page takes the key.
func (v *visitor) pressSlash() {
	evaluate[bool](v, `document.body.dispatchEvent(new KeyboardEvent("keydown", {key: "/", bubbles: true}))`)
}

// click is not chromedp.Click, which aims at where an element was before the page moved.
func (v *visitor) click(selector string) {
	v.Helper()
	v.await(fmt.Sprintf("(e => e && (e.click(), true))(document.querySelector(%q))", selector))
}

// set gives a control a value, as a person would.
func (v *visitor) set(id, value string) {
	evaluate[bool](v, fmt.Sprintf(`(e => (e.value = %q, e.dispatchEvent(new Event("input")), e.dispatchEvent(new Event("change"))))(document.getElementById(%q))`, value, id))
}

func (v *visitor) search(text string) {
	v.set("q", text)
	evaluate[bool](v, `document.querySelector("#search").dispatchEvent(new Event("submit"))`)
}

func (v *visitor) paste(text string) {
	evaluate[bool](v, fmt.Sprintf(`{
		const clipboardData = new DataTransfer();
		clipboardData.setData("text", %q);
		document.querySelector("#q").dispatchEvent(new ClipboardEvent("paste", {clipboardData}));
	}`, text))
}

// download clicks a button, and waits for a file that holds some text, which it returns whole.
func (v *visitor) download(button, name, want string) (got []byte) {
	v.Helper()
	dir := v.TempDir()
	_, err := chromedp.CallBrowser(v.ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: dir})
	testkit.Must(v, err)
	v.click(button)
	for ; !strings.Contains(string(got), want); time.Sleep(20 * time.Millisecond) {
		if got, _ = os.ReadFile(filepath.Join(dir, name)); v.ctx.Err() != nil {
			v.Fatalf("downloaded %q", got)
		}
	}
	return got
}

func TestThePage(t *testing.T) {
	const attack = `<script>window.pwned=1</script><img src=x onerror="window.pwned=1">`
	const hostileName = "<script>window.pwned=1;.txt"
	filler := strings.Repeat("The evening went on, and nobody of any note came in at the door.\n", 1500)
	v := visit(t, newSite(t, map[string]string{
		"novel.txt": "Natásha danced.\n" + filler + "Pierre watched Natásha\nleave.\n" + filler + "Pierre slept. THE END",
		hostileName: "a trap " + attack,
	}))
	v.awaitText("#lines", hostileName)

	// A misspelling is corrected, and the keyboard opens a match in the reading pane.
	v.do(chromedp.SendKeys(chromedp.CSS("#q"), "natahsa"))
	v.awaitText("#advice", "Did you mean")
	v.click("#advice a")
	v.awaitText("#status", "2 matches")
	v.pressSlash()
	v.do(chromedp.KeyEvent(kb.ArrowDown), chromedp.KeyEvent(kb.ArrowDown), chromedp.KeyEvent(kb.Enter))
	v.await(`document.querySelector("#reader mark.here")?.previousSibling.textContent.endsWith("Pierre watched ")`)
	v.await(`new Set([...document.querySelectorAll(".line mark")].map(m => m.getBoundingClientRect().left)).size == 1`)

	// A reload restores the view from the URL, and the pane scrolls to the end of the text.
	v.do(chromedp.Reload())
	v.awaitText("#reader mark.here", "Natásha")
	v.await(`(t => (t.scrollTop = t.scrollHeight, t.textContent.endsWith("THE END")))(document.querySelector("#reader-text"))`)
	v.do(chromedp.KeyEvent(kb.Escape))
	v.await(`document.querySelector("#reader").hidden`)

	// Two patterns are compared, and a click on the second plot opens a match.
	v.do(chromedp.Click(chromedp.CSS("#pin")), chromedp.SendKeys(chromedp.CSS("#q"), "pierre"))
	v.awaitText(".strip.series-1", "pierre2")
	v.do(chromedp.Click(chromedp.CSS(".strip.series-1 svg")))
	v.await(`document.querySelector("#reader mark.here.series-1")?.nextSibling.textContent == " watched "`)

	// Turning a switch off repeats the search.
	v.do(chromedp.Click(chromedp.CSS("#loose")))
	v.awaitText("#status", "0 matches")

	// Markup in a text or a name is shown and not obeyed.
	v.pressSlash()
	v.do(chromedp.KeyEvent("<script>"))
	v.awaitText("#lines h2", hostileName)
	v.do(chromedp.Click(chromedp.CSS(".line")))
	v.awaitText("#reader-text", attack)
	v.await(`!window.pwned && !document.querySelector("body script, body img")`)

	// A pasted list is counted, and downloads as CSV.
	v.paste("Pierre\nNapoleon")
	v.awaitText("#counts tbody", "Pierre2Napoleon0")
	v.download("#download", "counts.csv", "\ufefftype,pattern,count\ncount,Pierre,2\ncount,Napoleon,0\n")

	// The page fits the screen of a phone.
	v.do(chromedp.EmulateViewport(360, 700), chromedp.Click(chromedp.CSS("#close")), chromedp.Click(chromedp.CSS("#show-matches")))
	v.await(`document.querySelector(".line")?.offsetParent && [document.documentElement, finder].every(e => e.scrollWidth <= 360)`)
}

func TestAnExportedPlotIsValidXML(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a file's name cannot hold control characters")
	}
	v := visit(t, newSite(t, map[string]string{"a\x1b\x01\x0b\x0c<&é𝄞.txt": "one \uffff\ufffe two"}))
	v.awaitText("#lines", "é𝄞")
	evaluate[bool](v, `(document.getElementById("q").value = "one \uffff\ufffe", document.querySelector("#search").dispatchEvent(new Event("submit")))`)
	picture := v.download("#plots button", "plot.svg", "</text></svg>")
	var parsed struct {
		Titles []string `xml:"text"`
	}
	testkit.Must(t, xml.Unmarshal(picture, &parsed))
	if want := "a\ufffd\ufffd\ufffd\ufffd<&é𝄞"; !strings.HasPrefix(parsed.Titles[0], want) {
		t.Errorf("the title is %q, want %q", parsed.Titles[0], want)
	}
}
