// Package ucd is the part of the Unicode Character Database that an index depends on.
//
// Package unicode changes with the Go toolchain. A sieve or a vocabulary that was built
// under one version of it would miss text under the next, so the project keeps tables
// of its own. Moving them to another [Version] needs a new edition of folding.
package ucd

import (
	"slices"
	"unicode"
	"unicode/utf8"
)

//go:generate go run ./generate

// IsLetter reports whether r is in category L.
func IsLetter(r rune) bool {
	if r < utf8.RuneSelf {
		return uint32(r|0x20-'a') < 26
	}
	return unicode.Is(letters, r)
}

// IsDigit reports whether r is a decimal digit of any script, in category Nd.
func IsDigit(r rune) bool {
	if r < utf8.RuneSelf {
		return uint32(r-'0') < 10
	}
	return unicode.Is(digits, r)
}

// IsMark reports whether r is a combining mark, in category M.
func IsMark(r rune) bool { return r >= 0x300 && unicode.Is(marks, r) }

// IsUpper reports whether r is an upper-case letter.
func IsUpper(r rune) bool {
	if r < utf8.RuneSelf {
		return uint32(r-'A') < 26
	}
	return unicode.Is(upper, r)
}

// IsLower reports whether r is a lower-case letter.
func IsLower(r rune) bool {
	if r < utf8.RuneSelf {
		return uint32(r-'a') < 26
	}
	return unicode.Is(lower, r)
}

// IsSpace reports whether r is white space.
func IsSpace(r rune) bool { return unicode.Is(spaces, r) }

// InUnspacedScript reports whether r is of a script that is written without spaces
// between words: Han, kana, Thai, Lao, Khmer or Myanmar.
func InUnspacedScript(r rune) bool { return r >= 0x0E00 && unicode.Is(unspacedScripts, r) }

// SimpleFold returns the one character that stands for all the cases of r.
func SimpleFold(r rune) rune {
	if folded, ok := simpleFolds.find(r); ok {
		r, _ = utf8.DecodeRuneInString(folded)
	}
	return r
}

// Decompose returns the compatibility decomposition (NFKD) of r.
func Decompose(r rune) string {
	// A Hangul syllable is numbered by its leading consonant, its vowel and its optional
	// final consonant (The Unicode Standard, section 3.12).
	const firstSyllable, leads, vowels, finals = 0xAC00, 19, 21, 28
	if n := r - firstSyllable; 0 <= n && n < leads*vowels*finals {
		parts := string(0x1100+n/(vowels*finals)) + string(0x1161+n/finals%vowels)
		if n%finals != 0 {
			parts += string(0x11A7 + n%finals)
		}
		return parts
	}
	if parts, ok := decompositions.find(r); ok {
		return parts
	}
	return string(r)
}

// A mapping gives strings for some characters. It has no pointer for each, so it costs
// a program nothing until it is used.
type mapping struct {
	from []rune   // The characters are sorted.
	ends []uint16 // ends[i] is where the string for from[i] ends in to.
	to   string
}

func (m *mapping) find(r rune) (string, bool) {
	i, ok := slices.BinarySearch(m.from, r)
	switch {
	case !ok:
		return "", false
	case i == 0:
		return m.to[:m.ends[0]], true
	}
	return m.to[m.ends[i-1]:m.ends[i]], true
}
