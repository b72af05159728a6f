package fuzzy

import (
	"errors"

	"github.com/concord-search/concord/internal/algo/myers"
)

// ErrUnequalLengths is returned where two words must have as many characters.
var ErrUnequalLengths = errors.New("the words differ in length")

// Levenshtein returns the fewest insertions, deletions and substitutions that turn
// a into b. It takes time in proportion to len(b) for each 64 characters of a.
func Levenshtein(a, b string) int {
	var pattern myers.Pattern
	pattern.Reset([]rune(a))
	return pattern.Distance([]byte(b))
}

// Damerau is Levenshtein with the swap of two neighbours as one more edit.
// Swapped characters may be edited further, which makes it a metric: "ca" is 2
// from "abc". It uses the algorithm of Lowrance and Wagner (1975), and takes
// time and memory in proportion to len(a)·len(b).
func Damerau(a, b string) int {
	from, to := []rune(a), []rune(b)
	width := len(to) + 1
	var small [256]int // Most words need no memory from the heap.
	cells := append(small[:0], make([]int, (len(from)+2)*width)...)
	table := cells[width:]
	for j := range width {
		table[j] = j
	}
	lastRow := cells[:width] // For each character of b, this is the last row so far that holds it.
	for i := 1; i <= len(from); i++ {
		table[i*width] = i
		lastColumn := 0 // This is the last column so far that holds this row's character.
		for j := 1; j < width; j++ {
			at := i*width + j
			best := min(table[at-1], table[at-width], table[at-width-1]) + 1
			if k, l := lastRow[j], lastColumn; k > 0 && l > 0 {
				best = min(best, table[(k-1)*width+l-1]+(i-k-1)+1+(j-l-1))
			}
			if from[i-1] == to[j-1] {
				best = table[at-width-1]
				lastRow[j] = i
				lastColumn = j
			}
			table[at] = best
		}
	}
	return table[len(table)-1]
}

// Hamming returns the number of places at which a and b differ.
func Hamming(a, b string) (int, error) {
	from, to := []rune(a), []rune(b)
	if len(from) != len(to) {
		return 0, ErrUnequalLengths
	}
	distance := 0
	for i := range from {
		if from[i] != to[i] {
			distance++
		}
	}
	return distance, nil
}
