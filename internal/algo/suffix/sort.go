// Package suffix sorts the suffixes of a text.
package suffix

// Sort returns the start of each suffix of text in lexical order. The text must
// be shorter than 2 GiB.
//
// It is induced sorting (SA-IS: Nong, Zhang and Chan, 2009), which takes linear
// time. A suffix is S-type (small) if it sorts before the next one, and L-type
// (large) otherwise. It is LMS (leftmost S) if it is S-type and the one before
// it is not. The order of the LMS suffixes implies that of all suffixes, and is
// found from a text at most half as long.
func Sort(text []byte) []int32 {
	order := make([]int32, len(text))
	sortSuffixes(text, order, 256)
	return order
}

const vacant = -1

type symbol interface{ byte | int32 }

type sorter[S symbol] struct {
	text   []S
	order  []int32
	small  []uint64 // Bit i is set if suffix i is S-type.
	counts []int32  // How often each symbol occurs.
	cursor []int32  // The next free place in each symbol's bucket of order.
}

func sortSuffixes[S symbol](text []S, order []int32, alphabet int) {
	if len(text) < 2 {
		clear(order)
		return
	}
	s := newSorter(text, order, alphabet)

	// The LMS suffixes, in any order, induce the order of the LMS substrings,
	// each of which runs from one LMS position to the next.
	fill(order, vacant)
	s.rewind(true)
	for i := range int32(len(text)) {
		if s.isLMS(i) {
			s.pushBack(i)
		}
	}
	s.induce()

	shorter, names := s.nameLMSSubstrings()
	sorted := order[:len(shorter)]
	if names < len(shorter) {
		sortSuffixes(shorter, sorted, names)
	} else {
		for i, name := range shorter {
			sorted[name] = int32(i)
		}
	}

	lms := shorter[:0]
	for i := range int32(len(text)) {
		if s.isLMS(i) {
			lms = append(lms, i)
		}
	}
	for rank, i := range sorted {
		sorted[rank] = lms[i]
	}
	fill(order[len(sorted):], vacant)
	s.rewind(true)
	for rank := len(sorted) - 1; rank >= 0; rank-- {
		i := order[rank]
		order[rank] = vacant
		s.pushBack(i)
	}
	s.induce()
}

func newSorter[S symbol](text []S, order []int32, alphabet int) *sorter[S] {
	s := &sorter[S]{
		text: text, order: order, small: make([]uint64, len(text)/64+1),
		counts: make([]int32, alphabet), cursor: make([]int32, alphabet),
	}
	for _, c := range text {
		s.counts[c]++
	}
	small := false
	for i := len(text) - 2; i >= 0; i-- {
		if text[i] != text[i+1] {
			small = text[i] < text[i+1]
		}
		if small {
			s.small[i/64] |= 1 << (i % 64)
		}
	}
	return s
}

func (s *sorter[S]) isSmall(i int32) bool { return s.small[i>>6]>>(i&63)&1 != 0 }
func (s *sorter[S]) isLMS(i int32) bool   { return i > 0 && s.isSmall(i) && !s.isSmall(i-1) }

// rewind sets each cursor to the front or the back of its bucket.
func (s *sorter[S]) rewind(toBack bool) {
	var sum int32
	for c, count := range s.counts {
		s.cursor[c] = sum
		sum += count
		if toBack {
			s.cursor[c] = sum
		}
	}
}

func (s *sorter[S]) pushFront(i int32) {
	s.order[s.cursor[s.text[i]]] = i
	s.cursor[s.text[i]]++
}

func (s *sorter[S]) pushBack(i int32) {
	s.cursor[s.text[i]]--
	s.order[s.cursor[s.text[i]]] = i
}

// induce places the L-type suffixes from the LMS suffixes, then the S-type
// suffixes from the L-type.
func (s *sorter[S]) induce() {
	text := s.text
	s.rewind(false)
	s.pushFront(int32(len(text) - 1))
	for rank := range s.order {
		// Only LMS and L-type suffixes are here, so two symbols tell the type.
		if i := s.order[rank]; i > 0 && text[i-1] >= text[i] {
			s.pushFront(i - 1)
		}
	}
	s.rewind(true)
	for rank := int32(len(text)) - 1; rank >= 0; rank-- {
		// A suffix is S-type if this pass placed it, that is, at or behind its cursor.
		i := s.order[rank]
		if i > 0 && (text[i-1] < text[i] || text[i-1] == text[i] && s.cursor[text[i]] <= rank) {
			s.pushBack(i - 1)
		}
	}
}

// nameLMSSubstrings ranks the LMS substrings. It returns their ranks in text
// order, stored at the back of s.order, and the number of different ranks.
func (s *sorter[S]) nameLMSSubstrings() (shorter []int32, names int) {
	lms := s.order[:0]
	for _, i := range s.order {
		if s.isLMS(i) {
			lms = append(lms, i)
		}
	}
	byHalfPosition := s.order[len(lms):]
	fill(byHalfPosition, vacant)
	for rank, i := range lms {
		if rank == 0 || !s.sameLMSSubstring(lms[rank-1], i) {
			names++
		}
		byHalfPosition[i/2] = int32(names - 1)
	}
	back := len(s.order)
	for i := len(byHalfPosition) - 1; i >= 0; i-- {
		if name := byHalfPosition[i]; name != vacant {
			back--
			s.order[back] = name
		}
	}
	return s.order[back:], names
}

func (s *sorter[S]) sameLMSSubstring(a, b int32) bool {
	for n := int32(0); max(a, b)+n < int32(len(s.text)) && s.text[a+n] == s.text[b+n]; n++ {
		if endA, endB := s.isLMS(a+n), s.isLMS(b+n); n > 0 && (endA || endB) {
			return endA && endB
		}
	}
	return false
}

func fill(s []int32, value int32) {
	for i := range s {
		s[i] = value
	}
}
