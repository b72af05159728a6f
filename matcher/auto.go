package matcher

import (
	"fmt"
	"slices"

	"github.com/concord-search/concord/internal/algo/cascade"
)

// fewPatterns is how many passes of the vector kernel cost about as much as one
// pass that is shared among the patterns.
const fewPatterns = 16

// compileAuto chooses the algorithms for some distinct patterns. The shortest pattern sets the
// speed of a sampler, so a minority of short ones get a pass of their own.
func compileAuto(distinct [][]byte) Set {
	if len(distinct) <= fewPatterns {
		return compileSet(SIMD, distinct)
	}
	fallback := func() cascade.Fallback { return newAhoCorasick(distinct, denseCells) }
	sizes := make([]int, len(distinct))
	for i, pattern := range distinct {
		sizes[i] = len(pattern)
	}
	slices.Sort(sizes)
	for _, limit := range []int{cascade.GramSize, cascade.ShortestSampled} {
		if short, _ := slices.BinarySearch(sizes, limit); short > 0 && short <= len(sizes)/4 && cascade.SamplingPays(limit) {
			return splitByLength(distinct, limit)
		}
	}
	if cascade.SamplingPays(sizes[0]) {
		return cascade.NewSampler(distinct, fallback)
	}
	return cascade.New(distinct, fallback)
}

// A splitSet searches for its short patterns, and then for its long ones.
type splitSet [2]struct {
	set     Set
	numbers []int // Each pattern of set has its number in the whole.
}

// splitByLength takes the patterns that are shorter than limit for the short ones.
func splitByLength(distinct [][]byte, limit int) *splitSet {
	var s splitSet
	var patterns [len(s)][][]byte
	for i, pattern := range distinct {
		part := min(len(pattern)/limit, 1)
		patterns[part] = append(patterns[part], pattern)
		s[part].numbers = append(s[part].numbers, i)
	}
	for part := range s {
		s[part].set = compileAuto(patterns[part])
	}
	return &s
}

// String names the algorithm of the long patterns, which are the most.
func (s *splitSet) String() string { return nameOf(s[1].set) }

func (s *splitSet) Each(text []byte, yield func(pattern, start int)) { s.EachOutside(text, nil, yield) }

// EachOutside is as [cascade.Cascade.EachOutside].
func (s *splitSet) EachOutside(text []byte, inner []uint64, yield func(pattern, start int)) {
	for _, part := range s {
		eachOutside(part.set, text, inner, func(pattern, start int) { yield(part.numbers[pattern], start) })
	}
}

// eachOutside calls the method EachOutside of a set if it has one, and Each otherwise.
func eachOutside(set Set, text []byte, inner []uint64, yield func(pattern, start int)) {
	if skipping, ok := set.(interface {
		EachOutside(text []byte, inner []uint64, yield func(pattern, start int))
	}); ok {
		skipping.EachOutside(text, inner, yield)
	} else {
		set.Each(text, yield)
	}
}

// nameOf names the algorithm that Auto chose for a set.
func nameOf(set Set) string {
	if named, ok := set.(fmt.Stringer); ok {
		return named.String()
	}
	return string(SIMD)
}
