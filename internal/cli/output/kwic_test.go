package output

import (
	"strings"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/position"
)

func TestEightBytesArePlainJustIfEachIs(t *testing.T) {
	rng := testkit.Seeded(1)
	for range 20_000 {
		text, want := make([]byte, 8), true
		for i := range text {
			text[i] = testkit.Pick(rng, 'a', '!', '~', 'b', 'c', 'd', ' ', ' ', testkit.Pick[byte](rng, 0x1F, 0x7F, 0x80, 0xFF, 0xA0, 0))
		}
		for i := range 7 {
			want = want && isPlain(text[i], text[i+1]) && isPlain(text[i+1], text[i])
		}
		if arePlain(text) != want {
			t.Fatalf("%q: want %v", text, want)
		}
	}
}

func TestAConcordanceFitsItsTerminal(t *testing.T) {
	rng := testkit.Seeded(1)
	for width := 34; width < 250; width++ {
		text := testkit.Awkward(rng, 200)
		document := index.Document{Path: testkit.Letters(rng, "ab/南\x01", 1+rng.IntN(90)), Size: int64(len(text))}.WithText(textSource{strings.NewReader(text)})
		start := position.StepBack([]byte(text), rng.IntN(len(text)/2))
		end := position.StepBack([]byte(text), start+rng.IntN(len(text)/2))
		m := index.Match{
			Document: document, Start: int64(start), End: int64(end), Text: text[start:end],
			Line: 12345, Column: 67, Section: testkit.Letters(rng, "a 京", rng.IntN(50)),
		}
		var out strings.Builder
		p := NewKWIC(&out, Options{Terminal: true, Width: width})
		testkit.Must(t, p.Match(&m))
		if line := strings.TrimSuffix(out.String(), "\n"); displayWidth(line) > width || !strings.Contains(line, ":12345:67") {
			t.Fatalf("%d columns of %d: %q", displayWidth(line), width, line)
		}
	}
}

type textSource struct{ *strings.Reader }

func (textSource) Marks() []index.Mark { return nil }
func (textSource) IsFile() bool        { return false }
func (textSource) Changed() bool       { return false }
