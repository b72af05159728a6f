package main

import (
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/source/charset"
)

func FuzzDictionaryLines(f *testing.F) {
	f.Add("\ufeffNew York 12\r\n\r\ncold\rwarm\t-1\n7\n,5")
	f.Fuzz(func(t *testing.T, text string) {
		previous := 0
		for number, line := range charset.Lines(text) {
			if number <= previous || strings.ContainsAny(line, "\r\n") || strings.TrimSpace(line) == "" {
				t.Errorf("line %d after %d: %q", number, previous, line)
			}
			previous = number
			if word, count, err := parseEntry(line); err == nil && (count < 1 || !strings.Contains(line, word)) {
				t.Errorf("%q became %q, %d", line, word, count)
			}
		}
	})
}
