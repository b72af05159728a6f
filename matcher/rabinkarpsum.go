package matcher

import "bytes"

// rabinKarpSum is Rabin-Karp with the sum of the bytes for a hash. Rolling it is
// cheap, but it has few values and ignores order, so many positions pass in vain.
type rabinKarpSum []byte

func (pattern rabinKarpSum) Each(text []byte, yield func(start int) bool) {
	if len(text) < len(pattern) {
		return
	}
	excess := 0 // This is the sum of text[start:end] less the sum of the pattern.
	for i, b := range pattern {
		excess += int(text[i]) - int(b)
	}
	for start, end := 0, len(pattern); ; start, end = start+1, end+1 {
		if excess == 0 && bytes.Equal(text[start:end], pattern) && !yield(start) {
			return
		}
		if end == len(text) {
			return
		}
		excess += int(text[end]) - int(text[start])
	}
}
