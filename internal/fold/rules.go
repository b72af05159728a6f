package fold

import (
	"unicode/utf8"

	"github.com/concord-search/concord/internal/ucd"
)

// character states the rules for one character. The sieve of every index depends
// on them: changing one needs a new format version.
func (m Mode) character(r rune) (folded []byte) {
	if m == Case {
		return utf8.AppendRune(nil, ucd.SimpleFold(r))
	}
	for _, part := range ucd.Decompose(plainPunctuation(r)) {
		part = ucd.SimpleFold(part)
		switch spelled := plainLetters(part); {
		case isDropped(part):
		case ucd.IsSpace(part):
			folded = append(folded, ' ')
		case spelled != "":
			folded = append(folded, spelled...)
		default:
			folded = utf8.AppendRune(folded, part)
		}
	}
	return folded
}

func plainPunctuation(r rune) rune {
	switch r {
	case '‘', '’', '‚', '‛', 'ʼ', '′', '´', '`':
		return '\''
	case '“', '”', '„', '‟', '«', '»':
		return '"'
	case '\u2010', '\u2011', '\u2012', '\u2013', '\u2014', '\u2015', '\u2212':
		return '-'
	}
	return r
}

// plainLetters spells the letters that decomposition leaves alone. After it, ß is
// all that separates simple case folding from full.
func plainLetters(r rune) string {
	switch r {
	case 'ß':
		return "ss"
	case 'ø':
		return "o"
	case 'æ':
		return "ae"
	case 'œ':
		return "oe"
	case 'ł':
		return "l"
	case 'đ', 'ð':
		return "d"
	case 'ı':
		return "i"
	}
	return ""
}

func isDropped(r rune) bool {
	return 0x0300 <= r && r <= 0x036F || 0x200B <= r && r <= 0x200D || r == 0x00AD || r == 0x2060 || r == 0xFEFF
}

// splitsCharacter reports whether a cut between before and after would part a
// letter from its mark, or a Hangul syllable from its vowel or final consonant.
func splitsCharacter(before, after rune) bool {
	const leading, vowel, trailing, end = 0x1100, 0x1160, 0x11A8, 0x1200
	switch {
	case vowel <= after && after < trailing:
		return leading <= before && before < vowel
	case trailing <= after && after < end:
		return vowel <= before && before < trailing
	}
	return ucd.IsMark(after)
}

// IsWordRune reports whether r is a letter, a digit or a combining mark.
func IsWordRune(r rune) bool {
	if r < utf8.RuneSelf {
		return uint32(r|0x20-'a') < 26 || uint32(r-'0') < 10
	}
	return ucd.IsLetter(r) || ucd.IsDigit(r) || ucd.IsMark(r)
}

// IsWholeWord reports whether no word character touches text[start:end].
func IsWholeWord(text []byte, start, end int) bool {
	before, _ := utf8.DecodeLastRune(text[:start])
	after, _ := utf8.DecodeRune(text[end:])
	return !IsWordRune(before) && !IsWordRune(after)
}
