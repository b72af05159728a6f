package matcher

import (
	"bytes"
	"errors"
)

// ErrEmptyPattern is returned for a pattern of no bytes.
var ErrEmptyPattern = errors.New("the pattern is empty")

// A Matcher finds one pattern.
type Matcher interface {
	// Each calls yield with the start of each occurrence in text, in ascending
	// order, until yield returns false.
	Each(text []byte, yield func(start int) bool)
}

// New compiles a copy of pattern.
func New(algorithm Algorithm, pattern []byte) (Matcher, error) {
	if err := algorithm.Validate(); err != nil {
		return nil, err
	}
	if len(pattern) == 0 {
		return nil, ErrEmptyPattern
	}
	return compile(algorithm, bytes.Clone(pattern)), nil
}

func compile(algorithm Algorithm, pattern []byte) Matcher {
	switch algorithm {
	case Naive:
		return naive(pattern)
	case RabinKarp:
		return newRabinKarp(pattern)
	case RabinKarpSum:
		return rabinKarpSum(pattern)
	case KMP:
		return newKMP(pattern)
	case BoyerMoore:
		return newBoyerMoore(pattern)
	case ScanLeft:
		return scanLeft(pattern)
	case AhoCorasick:
		return ahoCorasickOne{newAhoCorasick([][]byte{pattern}, denseCells)}
	case SuffixArray:
		return suffixArray(pattern)
	default:
		return newSIMD(pattern)
	}
}

// Index returns the start of the first occurrence in text, or -1 if there is none.
func Index(m Matcher, text []byte) int {
	first := -1
	m.Each(text, func(start int) bool {
		first = start
		return false
	})
	return first
}

// All returns the start of every occurrence in text, in ascending order.
func All(m Matcher, text []byte) []int {
	var starts []int
	m.Each(text, func(start int) bool {
		starts = append(starts, start)
		return true
	})
	return starts
}
