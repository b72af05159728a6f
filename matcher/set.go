package matcher

import (
	"bytes"
	"fmt"
)

// A Set finds many patterns.
type Set interface {
	// Each calls yield for each occurrence of each pattern in text, in no
	// particular order. A pattern is named by its position in the list given to NewSet.
	Each(text []byte, yield func(pattern, start int))
}

// NewSet compiles copies of patterns, which may repeat and differ in length.
// [Auto], [AhoCorasick], [RabinKarp] and [SuffixArray] share their work among
// the patterns; the other algorithms read the text once for each.
func NewSet(algorithm Algorithm, patterns [][]byte) (Set, error) {
	if err := algorithm.Validate(); err != nil {
		return nil, err
	}
	distinct := make([][]byte, 0, len(patterns))
	seen := make(map[string]int, len(patterns))
	repeats := repeatingSet{first: make([]int, 0, len(patterns)), next: make([]int, len(patterns))}
	for i, pattern := range patterns {
		if len(pattern) == 0 {
			return nil, fmt.Errorf("pattern %d: %w", i+1, ErrEmptyPattern)
		}
		if first, ok := seen[string(pattern)]; ok {
			repeats.next[i], repeats.next[first] = repeats.next[first], i
			continue
		}
		seen[string(pattern)] = i
		distinct = append(distinct, bytes.Clone(pattern))
		repeats.first = append(repeats.first, i)
	}
	repeats.distinct = compileSet(algorithm, distinct)
	if len(distinct) == len(patterns) {
		return repeats.distinct, nil
	}
	return repeats, nil
}

func compileSet(algorithm Algorithm, distinct [][]byte) Set {
	switch {
	case algorithm == Auto:
		return compileAuto(distinct)
	case algorithm == AhoCorasick:
		return newAhoCorasick(distinct, denseCells)
	case algorithm == RabinKarp && len(distinct) > 1:
		return newRabinKarpSet(distinct)
	case algorithm == SuffixArray:
		return suffixArraySet(distinct)
	}
	set := make(onePassEach, len(distinct))
	for i, pattern := range distinct {
		set[i] = compile(algorithm, pattern)
	}
	return set
}

// onePassEach is the Set of an algorithm that cannot share its work among patterns.
type onePassEach []Matcher

func (s onePassEach) Each(text []byte, yield func(pattern, start int)) {
	var pattern int
	report := func(start int) bool {
		yield(pattern, start)
		return true
	}
	for pattern = range s {
		s[pattern].Each(text, report)
	}
}
