package output

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

func printed(t *testing.T, newPrinter func(out *strings.Builder) Printer, text string, q index.Query) string {
	t.Helper()
	ix, _, err := index.OpenTemporary(t.Context(), []string{index.StdinPath}, index.Options{Stdin: strings.NewReader(text), Encoding: "utf-8"})
	testkit.Must(t, err)
	defer ix.Close()
	var out strings.Builder
	p := newPrinter(&out)
	for m, err := range ix.Search(t.Context(), q) {
		testkit.Must(t, err)
		testkit.Must(t, p.Match(&m))
	}
	testkit.Must(t, p.Flush())
	return out.String()
}

func plainWith(options Options) func(*strings.Builder) Printer {
	return func(out *strings.Builder) Printer { return NewPlain(out, options) }
}

func TestContextEqualsPickingLinesFromTheWholeText(t *testing.T) {
	rng := testkit.Seeded(1)
	for range 150 {
		text, options := "", Options{Before: rng.IntN(4), After: 1 + rng.IntN(3)}
		for range rng.IntN(25) {
			text += testkit.Pick(rng, "", "a", "b", "c", "é", "x", "x x") + testkit.Pick(rng, "\n", "\r\n", "\r")
		}
		text += testkit.Pick(rng, "", "x", "end")
		lines := regexp.MustCompile(`\r\n|\r|\n`).Split(text, -1)
		if lines[len(lines)-1] == "" {
			lines = lines[:len(lines)-1]
		}
		want, last := "", -1
		for n, line := range lines {
			if !slices.ContainsFunc(lines[max(0, n-options.After):min(len(lines), n+options.Before+1)], func(l string) bool { return strings.Contains(l, "x") }) {
				continue
			}
			if last >= 0 && last != n-1 {
				want += "--\n"
			}
			if last = n; !strings.Contains(line, "x") {
				want += fmt.Sprintf("--%d-%s\n", n+1, line)
			}
			for i := range strings.Count(line, "x") {
				want += fmt.Sprintf("-:%d:%d:%s\n", n+1, 2*i+1, line)
			}
		}
		if got := printed(t, plainWith(options), text, index.Query{Patterns: []string{"x"}}); got != want {
			t.Fatalf("%q, %+v:\ngot\n%swant\n%s", text, options, got, want)
		}
	}
}

func TestAMatchAcrossLinesIsOneLine(t *testing.T) {
	got := printed(t, plainWith(Options{After: 1}), "the old\r\nprince said\r\nno more\r\n", index.Query{Patterns: []string{"old prince"}, Loose: true})
	if want := "-:1:5:the old prince said\n--3-no more\n"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestATerminalGetsGroupsAndNoControls(t *testing.T) {
	got := printed(t, plainWith(Options{Grouped: true, Terminal: true}), "a long enough line \x1b]0;x\a\u009b\u202e\xff\n", index.Query{Patterns: []string{"x"}})
	if want := `-` + "\n" + `1:24:a long enough line \x1b]0;x\x07\u009b\u202e\xff` + "\n"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestAConcordanceIsAlignedByDisplayWidth(t *testing.T) {
	text := "key\n" + strings.Repeat("南京路", 30) + "key" + strings.Repeat("e\u0301", 70) + "\tkey ｋ\r\n😀 key"
	got := printed(t, func(out *strings.Builder) Printer { return NewKWIC(out, Options{Color: true}) }, text, index.Query{Patterns: []string{"key"}})
	for line := range strings.Lines(got) {
		before, rest, _ := strings.Cut(line, matchColor)
		rest, _, _ = strings.Cut(strings.Replace(rest, noColor, "", 1), faintColor)
		if displayWidth(before) != 40 || displayWidth(rest) != 50 {
			t.Errorf("%d and %d columns: %q", displayWidth(before), displayWidth(rest), line)
		}
	}
	if strings.Count(got, "\n") != 4 || displayWidth("南e\u0301😀") != 5 {
		t.Errorf("got %q", got)
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	for cell, want := range map[string]string{
		"=1": "'=1", "  +1": "'  +1", "\tx": "'\tx", "＠a": "'＠a", "-": "'-", "a=1": "a=1", "": "",
		"a;=1+1": "a;'=1+1", "a\t+cmd|b": "a\t'+cmd|b", "so;--then": "so;--then",
	} {
		if got := defuse(cell); got != want {
			t.Errorf("%q became %q", cell, got)
		}
	}
}

func FuzzEscapes(f *testing.F) {
	f.Add("n\x80\\x80\\x5c\"\x1b\u2028é")
	f.Fuzz(func(t *testing.T, text string) {
		if escaped := EscapePath(text); !utf8.ValidString(escaped) || UnescapePath(escaped) != text {
			t.Errorf("the path %q became %q", text, escaped)
		}
		encoded, decoded := appendJSONString(nil, text), ""
		if err := json.Unmarshal(encoded, &decoded); err != nil || decoded != string([]rune(text)) {
			t.Errorf("%q became %s: %v", text, encoded, err)
		}
		if strings.ContainsFunc(Printable(text)+string(encoded), isControl) {
			t.Errorf("%q keeps a control character", text)
		}
	})
}

func TestABareMatchIsPrintedAsAnyOther(t *testing.T) {
	rng := testkit.Seeded(1)
	for range 16 {
		text, q := testkit.Awkward(rng, 3000), index.Query{Patterns: []string{"a "}, Loose: true, Lines: rng.IntN(3) == 0}
		options := Options{NoPath: rng.IntN(2) == 0, NoLine: rng.IntN(2) == 0, NoColumn: rng.IntN(2) == 0, Lines: q.Lines}
		general := func(out *strings.Builder) Printer { return &plain{buffer: buffer{Options: options, out: out}} }
		if got, want := printed(t, plainWith(options), text, q), printed(t, general, text, q); got != want || got == "" {
			t.Fatalf("%+v:\n got %q\nwant %q", options, got, want)
		}
	}
}
