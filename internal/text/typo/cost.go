// Package typo scores how likely it is that someone who typed one word meant another.
//
// It is a noisy channel model (Kernighan, Church and Gale, 1990): [Typed.Slip]
// is the cost of the mistake, and [Typed.Rarity] is the cost of the word's
// prior probability.
//
// Words are loosely folded. Doubled letters, swaps, length and frequency count
// in any alphabet. Vowels, similar sounds and neighbouring keys are known for
// Latin and, in part, Cyrillic.
package typo

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// These costs are set by hand, since the lists of misspellings that the weights
// are fitted to leave out mistakes with apostrophes. An s with no apostrophe
// before it is more often a wrong plural than a possessive.
const apostropheSlip, possessiveSlip = 1, 4.5

// CommonSlip is the most that one common mistake costs. A correction that needs no more is better than any
// in another alphabet.
const CommonSlip = 6

// A Typed is a word as it was typed, ready to be compared with many candidates. It
// is for one goroutine.
type Typed struct {
	weights *Weights
	letters []rune
	bare    string // The word without its apostrophes.
	sorted  []rune
	sound   string
	capital bool
	extra   []float32 // For each letter, the cost of its being there by mistake.

	meant []rune
	table []float32
	// wrong has a row for each letter from a to z: the cost of typing each of the letters in its place. A row is filled
	// when it is first needed. One more row serves for any other letter.
	wrong    []float32
	hasWrong [latinLetters + 1]bool
}

const latinLetters = 26

// NewTyped prepares a word that is not empty; capital says how it began before folding.
func NewTyped(weights *Weights, word string, capital bool) *Typed {
	t := &Typed{weights: weights, letters: []rune(word), sound: Sound(word), capital: capital}
	t.sorted = slices.Sorted(slices.Values(t.letters))
	t.bare = strings.ReplaceAll(word, "'", "")
	t.extra = make([]float32, len(t.letters))
	t.wrong = make([]float32, (latinLetters+1)*len(t.letters))
	for i := range t.letters {
		t.extra[i] = weights[extraKind(t.letters, i)]
	}
	return t
}

// Slip returns the cost of the mistakes that turn meant, which is not empty, into
// what was typed. It is roughly their negative log probability.
func (t *Typed) Slip(meant string) float64 {
	t.meant = t.meant[:0]
	for _, r := range meant {
		t.meant = append(t.meant, r)
	}
	if slices.Equal(t.meant, t.letters) {
		return 0
	}
	if strings.ReplaceAll(meant, "'", "") == t.bare {
		if strings.HasSuffix(meant, "'s") {
			return possessiveSlip
		}
		return apostropheSlip
	}
	w := t.weights
	cost := t.align()
	if t.letters[0] != t.meant[0] {
		cost += w[firstLetter]
	}
	if typed, meant := t.letters[len(t.letters)-1], t.meant[len(t.meant)-1]; typed != meant {
		cost += w[lastLetter]
		if typed == 's' || meant == 's' {
			cost += w[plural]
		}
	}
	if string(appendSound(make([]byte, 0, 32), meant)) != t.sound {
		cost += w[otherSound]
	}
	if len(t.meant) == len(t.sorted) {
		slices.Sort(t.meant)
	}
	if !slices.Equal(t.meant, t.sorted) {
		cost += w[otherLetters]
	}
	return float64(cost)
}

// Plausible reports whether a slip is small enough, for the length of the typed word,
// that offering its candidate would not be far-fetched.
func (t *Typed) Plausible(slip float64) bool {
	// This passes about 98% of the real misspellings of each length.
	const base, perLetter = 5.5, 1.1
	if !slices.ContainsFunc(t.letters, func(r rune) bool { return isVowel(r) || r >= utf8.RuneSelf }) {
		return slip <= base+3*perLetter // A word with no vowel is one slip of the finger, or nonsense.
	}
	return slip <= base+perLetter*float64(min(len(t.letters), 14))
}

// Rarity returns the cost of a word's being meant at all, given how often the corpus
// has it and whether it usually has a capital there.
func (t *Typed) Rarity(count int64, capital bool) float64 {
	return t.weights.Rarity(count, t.capital, capital)
}

// Rarity is [Typed.Rarity] for any typed text, given whether that begins with a capital.
func (w *Weights) Rarity(count int64, typedCapital, capital bool) float64 {
	frequency := math.Log(float64(count))
	cost := -float64(w[perFrequency])*frequency - float64(w[perLowFrequency])*min(frequency, 3)
	if capital && !typedCapital {
		cost += float64(w[unwantedCapital])
	} else if typedCapital && !capital {
		cost += float64(w[unwantedCapital]) / 2
	}
	return cost
}

// HasCapital reports whether text begins with a capital.
func HasCapital(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsUpper(first)
}

// align returns the weighted edit distance, with swaps of neighbours and across
// one letter.
func (t *Typed) align() float32 {
	w, typed, meant := t.weights, t.letters, t.meant
	width := len(typed) + 1
	t.table = slices.Grow(t.table[:0], width*(len(meant)+1))[:width*(len(meant)+1)]
	table := t.table
	table[0] = 0
	for j, cost := range t.extra {
		table[j+1] = table[j] + cost
	}
	for i, m := range meant {
		missing := w[missingKind(meant, i)]
		above, row := table[i*width:][:width], table[(i+1)*width:][:width]
		row[0] = above[0] + missing
		wrong, extra := t.wrongFor(m), t.extra[:len(typed)]
		left := row[0]
		for j, r := range typed {
			best := lesser(above[j]+wrong[j], above[j+1]+missing)
			if j > 0 && m == typed[j-1] && i > 0 && r == meant[i-1] && r != m {
				best = lesser(best, table[(i-1)*width+j-1]+w[swapKind(r, m)])
			}
			if j > 1 && m == typed[j-2] && i > 1 && r == meant[i-2] && meant[i-1] == typed[j-1] && r != m {
				best = lesser(best, table[(i-2)*width+j-2]+w[swapAcross])
			}
			left = lesser(best, left+extra[j])
			row[j+1] = left
		}
	}
	return table[len(table)-1]
}

// wrongFor returns the cost of each typed letter as a mistake for one that was meant. It is 0 for that letter itself.
func (t *Typed) wrongFor(meant rune) []float32 {
	row := min(uint32(meant-'a'), latinLetters)
	costs := t.wrong[int(row)*len(t.letters):][:len(t.letters)]
	if !t.hasWrong[row] {
		t.hasWrong[row] = row < latinLetters
		for j, r := range t.letters {
			if costs[j] = 0; r != meant {
				costs[j] = t.weights[wrongKind(r, meant)]
			}
		}
	}
	return costs
}

// lesser is min without its care for NaN, which triples the cost of the table.
func lesser(a, b float32) float32 {
	return math.Float32frombits(min(math.Float32bits(a), math.Float32bits(b)))
}
