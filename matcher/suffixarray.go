package matcher

import (
	"bytes"
	"slices"
	"sort"

	"github.com/concord-search/concord/internal/algo/suffix"
)

// sortedAtOnce is how much of a long text is sorted at a time, to bound memory.
const sortedAtOnce = 16 << 20

// suffixArraySet builds a suffix array of the text (Manber and Myers, 1993).
// The suffixes that begin with a pattern then lie side by side, and two binary
// searches find them. Sorting costs far more than a scan, so it pays only for
// very many patterns or when the array is kept, as an index keeps it.
type suffixArraySet [][]byte

func (patterns suffixArraySet) Each(text []byte, yield func(pattern, start int)) {
	longest := 0
	for _, pattern := range patterns {
		longest = max(longest, len(pattern))
	}
	for base := 0; base < len(text); base += sortedAtOnce {
		part := text[base:min(len(text), base+sortedAtOnce+longest)]
		suffixes := suffix.Sort(part)
		for i, pattern := range patterns {
			order := func(rank int) int {
				rest := part[suffixes[rank]:]
				return bytes.Compare(rest[:min(len(rest), len(pattern))], pattern)
			}
			first := sort.Search(len(suffixes), func(rank int) bool { return order(rank) >= 0 })
			end := sort.Search(len(suffixes), func(rank int) bool { return order(rank) > 0 })
			for _, start := range suffixes[first:end] {
				if start < sortedAtOnce {
					yield(i, base+int(start))
				}
			}
		}
	}
}

type suffixArray []byte

func (pattern suffixArray) Each(text []byte, yield func(start int) bool) {
	var starts []int
	suffixArraySet{pattern}.Each(text, func(_, start int) { starts = append(starts, start) })
	slices.Sort(starts)
	slices.Values(starts)(yield)
}
