package simd

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestTextKernelsAgreeWithTheirTwins(t *testing.T) {
	page, valid := testkit.GuardedPage(t), 0
	for seed := range testkit.Rounds(30_000) {
		rng := testkit.Seeded(seed)
		text := []byte(testkit.Letters(rng, "ab", rng.IntN(100)))
		for range rng.IntN(120) {
			text = append(text, testkit.Pick(rng, "a", "\r", "\n", "é", "\u0800", "\ud7ff", "南", "\U00010000", "\U0010ffff")...)
		}
		if len(text) > 0 && seed%4 != 0 {
			text[rng.IntN(len(text))] = testkit.Pick[byte](rng, 'a', 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xE0, 0xED, 0xF0, 0xF4, 0xF5, 0xFF)
		}
		text = append(page[len(page)-len(text):][:0], text...)
		high := slices.IndexFunc(append(slices.Clone(text), 0xFF), func(b byte) bool { return b >= utf8.RuneSelf })
		if ValidUTF8(text) != utf8.Valid(text) || CountLineEnds(text) != countLineEndsPortable(text) || FirstHigh(text, 0) != high {
			t.Fatalf("seed %d: %q gives %v, %d, %d", seed, text, ValidUTF8(text), CountLineEnds(text), FirstHigh(text, 0))
		}
		if CountRunes(text) != utf8.RuneCount(text) {
			t.Fatalf("seed %d: %q has %d characters", seed, text, CountRunes(text))
		}
		if len(text) >= 2*Lanes {
			var got, want [3]uint64
			got[0], got[1], got[2] = LineMasks((*[2 * Lanes]byte)(text[len(text)-2*Lanes:]))
			want[0], want[1], want[2] = lineMasksPortable((*[2 * Lanes]byte)(text[len(text)-2*Lanes:]))
			if got != want {
				t.Fatalf("seed %d: %q gives the masks %x, and not %x", seed, text, got, want)
			}
		}
		if utf8.Valid(text) {
			valid++
		}
	}
	if valid == 0 {
		t.Error("no text was valid")
	}
}

func TestLineEndsAreFoundFromEitherSide(t *testing.T) {
	page, rng := testkit.GuardedPage(t), testkit.Seeded(1)
	for range 5000 {
		text := []byte(testkit.Letters(rng, "a\v\u010a", rng.IntN(400)))
		for range min(rng.IntN(3), len(text)) {
			text[rng.IntN(len(text))] = testkit.Pick[byte](rng, '\r', '\n')
		}
		text = append(page[len(page)-len(text):][:0], text...)
		first, last := strings.IndexAny(string(text)+"\n", "\r\n"), bytes.LastIndexAny(text, "\r\n")
		if FirstLineEnd(text) != first || firstLineEndPortable(text) != first || LastLineEnd(text) != last || lastLineEndPortable(text) != last {
			t.Fatalf("%q gives %d and %d", text, FirstLineEnd(text), LastLineEnd(text))
		}
	}
}
