package matcher

// boyerMoore (Boyer and Moore, 1977) compares right to left, and after a
// mismatch moves the pattern by the larger of two safe shifts. Galil's rule
// keeps it linear on repetitive text: after a match, what overlaps that match
// is not compared again.
type boyerMoore struct {
	pattern []byte

	// after[b] is the position after the last b in the pattern, or 0. The
	// bad-character rule moves that b under the b that failed to match.
	// For "abcab", after['c'] is 3 and after['x'] is 0.
	after [256]int

	// goodSuffix[i] is the least shift after a mismatch at pattern[i] that agrees
	// with the suffix already matched and puts another byte under the mismatch.
	//
	//	pattern     a b c a b
	//	goodSuffix  3 3 3 5 1
	goodSuffix []int

	// period is the least shift at which the pattern agrees with itself: 3 for "abcab".
	period int
}

func newBoyerMoore(pattern []byte) *boyerMoore {
	size := len(pattern)
	m := &boyerMoore{pattern: pattern, goodSuffix: make([]int, size), period: size}
	for i, b := range pattern {
		m.after[b] = i + 1
	}
	agree := agreementByShift(pattern)
	for i := range m.goodSuffix {
		m.goodSuffix[i] = size
	}
	// Shifts that move the start of the pattern past the mismatch.
	covered := 0
	for shift := 1; shift < size; shift++ {
		if agree[shift] == size-shift {
			m.period = min(m.period, shift)
			for ; covered < shift; covered++ {
				m.goodSuffix[covered] = shift
			}
		}
	}
	// Shifts that bring an inner copy of the suffix under the text.
	for shift := 1; shift < size; shift++ {
		mismatch := size - 1 - agree[shift]
		m.goodSuffix[mismatch] = min(m.goodSuffix[mismatch], shift)
	}
	return m
}

// agreementByShift returns, for each shift, the length of the longest common
// suffix of pattern and pattern[:len(pattern)-shift]. It is the Z algorithm run
// from the right, so it takes linear time.
func agreementByShift(pattern []byte) []int {
	last := len(pattern) - 1
	agree := make([]int, len(pattern))
	from, reach := 0, 0
	for shift := 1; shift <= last; shift++ {
		n := 0
		if shift < reach {
			n = min(reach-shift, agree[shift-from])
		}
		for shift+n <= last && pattern[last-n] == pattern[last-shift-n] {
			n++
		}
		agree[shift] = n
		if shift+n > reach {
			from, reach = shift, shift+n
		}
	}
	return agree
}

func (m *boyerMoore) Each(text []byte, yield func(start int) bool) {
	size := len(m.pattern)
	known := 0 // pattern[:known] is known to match at start
	for start := 0; start+size <= len(text); {
		i := size - 1
		for i >= known && m.pattern[i] == text[start+i] {
			i--
		}
		if i >= known {
			start += max(m.goodSuffix[i], i+1-m.after[text[start+i]])
			known = 0
			continue
		}
		if !yield(start) {
			return
		}
		start += m.period
		known = size - m.period
	}
}
