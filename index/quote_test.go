package index

import (
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// An index has a quick way to describe a match in a short line, and a search of files does not.
func TestAnIndexQuotesLinesAsFilesDo(t *testing.T) {
	for seed := range testkit.Rounds(4) {
		rng := testkit.Seeded(seed)
		var text strings.Builder
		for range 600 {
			text.WriteString(testkit.Letters(rng, testkit.Pick(rng, "ab cdefghij", "ab éяж南…"), rng.IntN(1<<rng.IntN(12))))
			text.WriteString(testkit.Pick(rng, "\n", "\n", "\r\n", "\r", "\xe5\x8d"))
		}
		s := newShelf(t, map[string]string{"a": "\ufeff" + text.String(), "b": text.String()[:3000]})
		s.update(Options{Encoding: "utf-8", Compress: new(seed%2 == 1)})
		for _, q := range []Query{
			{Patterns: []string{"ab", "a\r", "\nb", "\x8d\x97a"}}, {Patterns: []string{"abc"}}, {Patterns: []string{"ba"}, PerDocument: 900}, {Patterns: []string{"ba"}, Lines: true},
		} {
			got, want := allMatches(t, s.open(), q), allMatches(t, filesOf(t, Options{Encoding: "utf-8"}, s.docs), q)
			if len(got) != len(want) || len(got) == 0 {
				t.Fatalf("seed %d: %d matches of %q, and the files have %d", seed, len(got), q.Patterns, len(want))
			}
			for i := range got {
				if got[i].Document, want[i].Document = nil, nil; got[i] != want[i] {
					t.Fatalf("seed %d:\n got %+v\nwant %+v", seed, got[i], want[i])
				}
			}
		}
	}
}
