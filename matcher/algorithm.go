package matcher

import (
	"fmt"
	"slices"
	"strings"
)

// An Algorithm is a way of searching. Costs below are for a text of n bytes and
// a pattern of m.
type Algorithm string

// The algorithms.
const (
	Auto         Algorithm = "auto"           // the fastest for the patterns given
	SIMD         Algorithm = "simd"           // tests three rare bytes at 64 positions a step; O(n)
	Naive        Algorithm = "naive"          // compares at every position; O(nm)
	RabinKarp    Algorithm = "rabin-karp"     // polynomial rolling hash; O(n+m·occurrences) expected
	RabinKarpSum Algorithm = "rabin-karp-sum" // additive rolling hash, fooled by anagrams; O(nm)
	KMP          Algorithm = "kmp"            // Knuth-Morris-Pratt; O(n)
	BoyerMoore   Algorithm = "boyer-moore"    // bad-character, good-suffix and Galil rules; O(n)
	ScanLeft     Algorithm = "scan-left"      // Bird's basic Boyer-Moore, with no tables; O(nm)
	AhoCorasick  Algorithm = "aho-corasick"   // an automaton of all the patterns; O(n+occurrences)
	SuffixArray  Algorithm = "suffix-array"   // sorts the text in O(n), then O(m log n) a pattern
)

// Algorithms lists every algorithm, Auto first.
func Algorithms() []Algorithm {
	return []Algorithm{Auto, SIMD, Naive, RabinKarp, RabinKarpSum, KMP, BoyerMoore, ScanLeft, AhoCorasick, SuffixArray}
}

// Validate returns an error that lists the choices, unless a is one of them.
func (a Algorithm) Validate() error {
	if slices.Contains(Algorithms(), a) {
		return nil
	}
	var names []string
	for _, known := range Algorithms() {
		names = append(names, string(known))
	}
	return fmt.Errorf("unknown matcher %q: choose one of %s", a, strings.Join(names, ", "))
}
