package typo

import (
	"strings"
	"unicode/utf8"
)

// Sound returns a phonetic key, in the manner of Metaphone, that is the same
// for folded words that sound alike: their consonants, spelled one way and not
// doubled, after a mark for an opening vowel. Dictionaries are sorted by it, so
// changing it needs a new format version.
func Sound(word string) string { return string(appendSound(make([]byte, 0, 32), word)) }

// appendSound appends the [Sound] of a word.
func appendSound(key []byte, word string) []byte {
	last := rune(0)
	for at := 0; at < len(word); {
		r, size := leadingSound(word[at:], at == 0)
		if isVowel(r) && at == 0 {
			key = append(key, 'a')
		} else if !isVowel(r) && r != last && r != 0 {
			key = utf8.AppendRune(key, r)
		}
		at += size
		if r != 0 {
			last = r
		}
	}
	return key
}

// leadingSound reads one sound, 0 if silent, by the commonest rules of English.
func leadingSound(rest string, first bool) (sound rune, size int) {
	r, size := utf8.DecodeRuneInString(rest)
	next := func(endings ...string) bool {
		for _, ending := range endings {
			if strings.HasPrefix(rest[size:], ending) {
				return true
			}
		}
		return false
	}
	switch r {
	case 'c':
		if next("e", "i", "y", "h") {
			return 's', 1
		}
		return 'k', 1
	case 'k':
		if first && next("n") {
			return 0, 1
		}
	case 'q':
		return 'k', 1
	case 'x', 'z':
		return 's', 1
	case 't':
		if next("io", "ia", "ch") {
			return 's', 1
		}
	case 'p':
		if next("h") {
			return 'f', 2
		} else if first && next("s", "n") {
			return 0, 1
		}
	case 'd':
		if next("g") {
			return 0, 1
		}
	case 'g':
		if next("h") && !first {
			return 0, 2
		}
	case 'j':
		return 'g', 1
	case 'w', 'h':
		if !first || r == 'w' && next("r") {
			return 0, 1
		}
	case '\'', 'ь', 'ъ':
		return 0, size
	}
	return r, size
}
