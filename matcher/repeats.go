package matcher

// repeatingSet searches once for a pattern that is listed several times.
type repeatingSet struct {
	distinct Set
	first    []int // first[d] is where distinct pattern d is first listed.
	next     []int // next[i] is another place that lists pattern i, or 0.
}

// String names the algorithm that Auto chose, for the statistics of a search.
func (s repeatingSet) String() string { return nameOf(s.distinct) }

func (s repeatingSet) Each(text []byte, yield func(pattern, start int)) {
	s.distinct.Each(text, s.spread(yield))
}

// EachOutside is as [splitSet.EachOutside].
func (s repeatingSet) EachOutside(text []byte, inner []uint64, yield func(pattern, start int)) {
	eachOutside(s.distinct, text, inner, s.spread(yield))
}

// spread turns an occurrence of a distinct pattern into one for each place that lists it.
func (s repeatingSet) spread(yield func(pattern, start int)) func(distinct, start int) {
	return func(distinct, start int) {
		first := s.first[distinct]
		yield(first, start)
		for i := s.next[first]; i != 0; i = s.next[i] {
			yield(i, start)
		}
	}
}
