package output

import (
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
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
