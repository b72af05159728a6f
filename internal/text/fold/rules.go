package fold

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/ucd"
)

// Edition numbers the rules in this file. Sieves and dictionaries hold folded text, so each
// records the edition that it was built under. Any change to the rules, or to the Unicode
// version behind them, needs a new edition.
const Edition = 3

// character returns what r folds to by itself. It is the definition that the
// tables and kernels follow.
func (m Mode) character(r rune) []byte {
	switch m {
	case Case:
		return utf8.AppendRune(nil, ucd.SimpleFold(r))
	case Letters:
		return KeepLetters(Loose.character(r))
	}
	var folded []byte
	for _, part := range ucd.Decompose(plainPunctuation(r)) {
		// Dropping comes before case folding, which would spell an iota subscript out.
		if IsDropped(part) {
			compose(folded, part)
			continue
		}
		part = ucd.SimpleFold(part)
		if ucd.IsSpace(part) {
			part = ' '
		} else if ucd.IsDigit(part) {
			part = asciiDigit(part)
		}
		folded = append(folded, plainLetter(part)...)
	}
	return folded
}

// asciiDigit returns the ASCII digit with the value of a decimal digit. Unicode lays out the digits of each script
// from zero to nine, and some such sets follow each other.
func asciiDigit(r rune) rune {
	first := r
	for ucd.IsDigit(first - 1) {
		first--
	}
	return '0' + (r-first)%10
}

// compose keeps й, ў and ї apart from и, у and і, since readers take them for
// letters of their own. If folded ends in и, у or і and mark is the one that
// makes the other letter, compose changes the letter in place. Each pair
// differs only in its last byte.
func compose(folded []byte, mark rune) {
	const breve, diaeresis = '\u0306', '\u0308'
	switch last, size := utf8.DecodeLastRune(folded); {
	case last == 'и' && mark == breve:
		copy(folded[len(folded)-size:], "й")
	case last == 'у' && mark == breve:
		copy(folded[len(folded)-size:], "ў")
	case last == 'і' && mark == diaeresis:
		copy(folded[len(folded)-size:], "ї")
	}
}

// MayCompose reports whether the last byte of folded text could change if the
// original went on with a combining mark.
func MayCompose(folded []byte) bool {
	last, _ := utf8.DecodeLastRune(folded)
	return last == 'и' || last == 'у' || last == 'і'
}

func plainPunctuation(r rune) rune {
	switch r {
	case '‘', '’', '‚', '‛', 'ʼ', '′', '´', '`', '\u05F3', '\u1FBD', '\u1FBF': // The last three are Hebrew and Greek.
		return '\''
	case '“', '”', '„', '‟', '«', '»', '\u05F4':
		return '"'
	case '\u2010', '\u2011', '\u2012', '\u2013', '\u2014', '\u2015', '\u2212', '\u05BE':
		return '-'
	}
	return r
}

// IsApostrophe reports whether r is some form of the apostrophe that stands inside words.
func IsApostrophe(r rune) bool {
	return r == '\'' || r == '’' || r == '\u05F3' // U+05F3 is the Hebrew geresh.
}

// plainLetter respells the letters that decomposition leaves alone. After decomposition, ß is
// all that separates simple case folding from full.
func plainLetter(r rune) string {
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
	case '\u0671': // alef wasla
		return "\u0627"
	case '\u0649', '\u06CC': // alef maksura, and the Persian yeh
		return "\u064A"
	case '\u06A9': // the Persian kaf
		return "\u0643"
	case '\u0629': // ta marbuta
		return "\u0647"
	}
	return string(r)
}

// untyped lists the marks that people leave out when they type.
var untyped = [][2]rune{
	{0x0300, 0x036F}, {0x0483, 0x0487}, {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF}, {0xFE20, 0xFE2F}, // accents
	{0x0591, 0x05BD}, {0x05BF, 0x05BF}, {0x05C1, 0x05C2}, {0x05C4, 0x05C5}, {0x05C7, 0x05C7}, // Hebrew
	{0x0610, 0x061A}, {0x0640, 0x0640}, {0x064B, 0x065F}, {0x0670, 0x0670}, {0x06D6, 0x06DC}, {0x06DF, 0x06E8}, {0x06EA, 0x06ED}, // Arabic
}

// invisible lists the soft hyphen, joiners, marks of direction and variation selectors.
var invisible = [][2]rune{
	{0x00AD, 0x00AD}, {0x061C, 0x061C}, {0x200B, 0x200F}, {0x202A, 0x202E}, {0x2060, 0x2060}, {0x2066, 0x2069},
	{0xFE00, 0xFE0F}, {0xFEFF, 0xFEFF}, {0xE0100, 0xE01EF},
}

func inRanges(ranges [][2]rune, r rune) bool {
	return r >= utf8.RuneSelf && slices.ContainsFunc(ranges, func(bounds [2]rune) bool { return bounds[0] <= r && r <= bounds[1] })
}

// IsInvisible reports whether r is one of the characters that loose folding drops for having no shape.
func IsInvisible(r rune) bool { return inRanges(invisible, r) }

// IsDropped reports whether loose folding drops r.
func IsDropped(r rune) bool { return inRanges(untyped, r) || IsInvisible(r) }

// KeepLetters turns text folded in mode Loose into text folded in mode Letters.
// Folding it a second time would be wrong, since a few characters fold to
// something that folds further.
func KeepLetters(loose []byte) []byte {
	return bytes.Map(func(r rune) rune {
		if !IsWordRune(r) {
			return -1
		}
		return r
	}, loose)
}

// splitsCharacter reports whether a cut between before and after would separate a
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
