package matcher

// scanLeft is the first step of Richard Bird's derivation of Boyer-Moore (Pearls
// of Functional Algorithm Design, chapter 16). At each end position it asks
// whether the reversed pattern is a prefix of the reversed text so far. Walking
// both backwards stands in for reversing them, so it needs constant memory.
//
// In "ababcabcab", "abcab" ends at 7 and at 10.
type scanLeft []byte

func (pattern scanLeft) Each(text []byte, yield func(start int) bool) {
	for end := len(pattern); end <= len(text); end++ {
		p, t := len(pattern), end
		for p > 0 && pattern[p-1] == text[t-1] {
			p, t = p-1, t-1
		}
		if p == 0 && !yield(t) {
			return
		}
	}
}
