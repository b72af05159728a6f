package charset

import (
	"iter"
	"strings"
)

// Lines yields the lines of a list that are not blank, each with its number and
// without its line end.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, rest := 1, text; rest != ""; number++ {
			end := strings.IndexAny(rest, "\r\n")
			if end < 0 {
				end = len(rest)
			}
			// Lists that were joined have a byte order mark on more lines than the first.
			if line := strings.TrimPrefix(rest[:end], BOM); strings.TrimSpace(line) != "" && !yield(number, line) {
				return
			}
			rest = strings.TrimPrefix(strings.TrimPrefix(rest[end:], "\r"), "\n")
		}
	}
}
