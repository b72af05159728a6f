package matcher

// naive compares its pattern with the text at every position, left to right.
// It is the plain twin of every other algorithm.
type naive []byte

func (pattern naive) Each(text []byte, yield func(start int) bool) {
	for start := 0; start+len(pattern) <= len(text); start++ {
		same := 0
		for same < len(pattern) && text[start+same] == pattern[same] {
			same++
		}
		if same == len(pattern) && !yield(start) {
			return
		}
	}
}
