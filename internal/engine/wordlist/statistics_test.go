package wordlist

import (
	"math"
	"testing"
)

func TestStatisticsAgreeWithTheirPapers(t *testing.T) {
	// Dunning gives the counts of A with B, A without B, B without A, and neither.
	bigram := func(both, onlyA, onlyB, neither int64) contingency {
		return contingency{both, both + onlyB, both + onlyA, both + onlyA + onlyB + neither}
	}
	for _, c := range []struct {
		name              string
		got, want, within float64
	}{
		{"Dunning, table 2: the swiss", bigram(110, 2442, 111, 29114).logLikelihood(), 270.72, 0.005},
		{"Dunning, table 2: can be", bigram(29, 13, 123, 31612).logLikelihood(), 263.90, 0.005},
		{"Church and Hanks, table 3: honorary doctor", contingency{12, 621, 111, 15e6}.mutualInformation(), 11.3, 0.06},
		{"Rychlý: two words that are never apart", contingency{count: 40, total: 40}.logDice(40), 14, 0},
		{"Rychlý: once in about 16,000", contingency{count: 1, total: 16384}.logDice(16384), 0, 0},
		{"Hardie: eight times as common", contingency{80, 100, 1000, 3000}.logRatio(), 3, 1e-9},
	} {
		if math.Abs(c.got-c.want) > c.within {
			t.Errorf("%s: got %v, want %v", c.name, c.got, c.want)
		}
	}
}
