package sentence

import (
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// In each text, braces surround the stretch and angle brackets what it should widen to.
func TestAround(t *testing.T) {
	for _, marked := range []string{
		"One. <Two {three} four.> Five.",
		"<Then Mr. Gray met {J. Smith} there!> Later.",
		`He left. <"Go {home}!" she said.> It rained.`,
		"A heading\r\n\r\n<The {first} line\r\ngoes on>\r\n\r\nNext",
		"天下大势。<分久{必合}，合久必分。>周末",
		"\ufeff<{All} of it>",
	} {
		plain := strings.NewReplacer("<", "", ">", "", "{", "", "}", "").Replace
		at := func(mark string) int { return len(plain(strings.Split(marked, mark)[0])) }
		text := plain(marked)
		if start, end := Around([]byte(text), at("{"), at("}"), 100); start != at("<") || end != at(">") {
			t.Errorf("%q widens to %q", marked, text[start:end])
		}
	}
}

func TestAroundKeepsToItsSize(t *testing.T) {
	for seed := range testkit.Rounds(500) {
		rng := testkit.Seeded(seed)
		before, size := testkit.Awkward(rng, rng.IntN(200))+" ", 4+rng.IntN(100)
		text := before + "word " + testkit.Awkward(rng, rng.IntN(200))
		start, end := Around([]byte(text), len(before), len(before)+4, size)
		if start > len(before) || end < len(before)+4 || end-start > size {
			t.Fatalf("seed %d: %d to %d for a word at %d, within %d", seed, start, end, len(before), size)
		}
	}
}
