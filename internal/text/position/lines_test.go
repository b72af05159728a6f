package position

import (
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestTheEndsOfALineAreThoseOfAPlainSearch(t *testing.T) {
	rng := testkit.Seeded(1)
	for range 300 {
		text := ""
		for range rng.IntN(5) {
			text += strings.Repeat(testkit.Pick(rng, "a", "\x8a", "\x0b\x8d"), rng.IntN(1<<rng.IntN(10))) + testkit.Pick(rng, "\n", "\r", "")
		}
		for at := range len(text) + 1 {
			start, end := strings.LastIndexAny(text[:at], "\r\n")+1, at+strings.IndexAny(text[at:]+"\n", "\r\n")
			if LineStart([]byte(text), at) != start || LineEnd([]byte(text), at) != end {
				t.Fatalf("at %d of %q", at, text)
			}
		}
	}
}
