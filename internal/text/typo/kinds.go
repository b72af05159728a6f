package typo

import (
	"slices"
	"strings"
	"sync"
)

// Weights holds the cost of each kind of mistake. None is negative.
type Weights [kinds]float32

// The kinds of mistake, and the other things that are weighed.
const (
	missingDouble = iota
	missingE
	missingVowel
	missingVowelOfPair
	missingQuietConsonant
	missingInCluster
	missingOther

	extraDouble
	extraE
	extraVowel
	extraVowelOfPair
	extraEcho // The word has the same letter close by.
	extraNeighbourKey
	extraOther

	wrongWeakVowel // One of a, e and i stands for another. They sound alike when unstressed.
	wrongVowel
	wrongSibilant
	wrongLikeSound
	wrongNeighbourKey
	wrongOther

	swapVowels
	swapOther
	swapAcross

	firstLetter
	lastLetter
	plural
	otherSound
	otherLetters // The words are not anagrams.

	perFrequency
	perLowFrequency
	unwantedCapital

	kinds
)

func isVowel(r rune) bool {
	switch r {
	case 'a', 'e', 'i', 'o', 'u', 'y', 'а', 'е', 'и', 'о', 'у', 'ы', 'э', 'ю', 'я':
		return true
	}
	return false
}

func neighbours(word []rune, i int) (before, after rune) {
	if i > 0 {
		before = word[i-1]
	}
	if i+1 < len(word) {
		after = word[i+1]
	}
	return before, after
}

func missingKind(meant []rune, i int) int {
	r := meant[i]
	switch before, after := neighbours(meant, i); {
	case r == before:
		return missingDouble
	case r == 'e':
		return missingE
	case isVowel(r) && (isVowel(before) || isVowel(after)):
		return missingVowelOfPair
	case isVowel(r):
		return missingVowel
	case i > 0 && (r == 'h' || r == 'c' || r == 'ь'):
		return missingQuietConsonant
	case i > 0 && after != 0 && (!isVowel(before) || !isVowel(after)):
		return missingInCluster
	}
	return missingOther
}

func extraKind(typed []rune, i int) int {
	r := typed[i]
	switch before, after := neighbours(typed, i); {
	case r == before:
		return extraDouble
	case r == 'e':
		return extraE
	case isVowel(r) && (isVowel(before) || isVowel(after)):
		return extraVowelOfPair
	case isVowel(r):
		return extraVowel
	case slices.Contains(typed[max(0, i-3):i], r) || slices.Contains(typed[i+1:min(len(typed), i+4)], r):
		return extraEcho
	case areNeighbourKeys(r, before) || areNeighbourKeys(r, after):
		return extraNeighbourKey
	}
	return extraOther
}

func swapKind(a, b rune) int {
	if isVowel(a) && isVowel(b) {
		return swapVowels
	}
	return swapOther
}

func wrongKind(typed, meant rune) int {
	if a, b := uint32(typed-'a'), uint32(meant-'a'); a < 26 && b < 26 {
		return int(latinWrongKinds()[a][b])
	}
	if isVowel(typed) && isVowel(meant) {
		return wrongVowel
	}
	return wrongOther
}

var latinWrongKinds = sync.OnceValue(func() *[26][26]uint8 {
	table := new([26][26]uint8)
	for a := range rune(26) {
		for b := range rune(26) {
			table[a][b] = wrongOther
			if areNeighbourKeys('a'+a, 'a'+b) {
				table[a][b] = wrongNeighbourKey
			}
		}
	}
	for _, alike := range []struct {
		kind   uint8
		groups string
	}{
		{wrongLikeSound, "ckq dt mn bp fv gj gk lr vw bv uw xs xc ts tc"},
		{wrongSibilant, "csz"},
		{wrongVowel, "aeiouy"},
		{wrongWeakVowel, "aei iy"},
	} {
		for group := range strings.FieldsSeq(alike.groups) {
			for _, a := range group {
				for _, b := range group {
					table[a-'a'][b-'a'] = alike.kind
				}
			}
		}
	}
	return table
})

// areNeighbourKeys reports whether two letters are adjacent on a QWERTY
// keyboard.
func areNeighbourKeys(a, b rune) bool {
	const keys, perRow = "qwertyuiop " + "asdfghjkl  " + "zxcvbnm", 11
	i, j := strings.IndexRune(keys, a), strings.IndexRune(keys, b)
	gap := max(i-j, j-i)
	return i >= 0 && j >= 0 && (gap == 1 || gap == perRow || gap == perRow-1)
}
