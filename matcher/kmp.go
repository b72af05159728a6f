package matcher

// kmp is the algorithm of Knuth, Morris and Pratt (1977). It never steps back
// in the text: after a mismatch it keeps the longest part of what has matched
// that could begin a match.
type kmp struct {
	pattern []byte

	// border[i] is the length of the longest proper prefix of pattern[:i+1] that
	// is also its suffix: the partial-match table.
	//
	//	pattern  A B C D A B D
	//	border   0 0 0 0 1 2 0
	border []int
}

func newKMP(pattern []byte) *kmp {
	m := &kmp{pattern: pattern, border: make([]int, len(pattern))}
	for i := 1; i < len(pattern); i++ {
		m.border[i] = m.extend(m.border[i-1], pattern[i])
	}
	return m
}

// extend returns how much of the pattern has matched once b follows matched bytes.
func (m *kmp) extend(matched int, b byte) int {
	for matched > 0 && m.pattern[matched] != b {
		matched = m.border[matched-1]
	}
	if m.pattern[matched] == b {
		matched++
	}
	return matched
}

func (m *kmp) Each(text []byte, yield func(start int) bool) {
	matched := 0
	for i, b := range text {
		matched = m.extend(matched, b)
		if matched == len(m.pattern) {
			if !yield(i + 1 - matched) {
				return
			}
			matched = m.border[matched-1]
		}
	}
}
