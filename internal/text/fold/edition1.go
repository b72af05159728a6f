package fold

import (
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/ucd"
)

// LooseEdition1 folds valid UTF-8 as mode Loose did in edition 1, which the sieves of format 1
// were built under. It is slow, and is for patterns only.
func LooseEdition1(text []byte) (folded []byte) {
	for _, r := range string(text) {
		for _, b := range characterEdition1(r) {
			if !Loose.continuesRun(lastByte(folded), b) {
				folded = append(folded, b)
			}
		}
	}
	return folded
}

// characterEdition1 folds one character as edition 1 did. That edition has no
// rules for Hebrew or Arabic, drops fewer characters, and drops them only after
// folding their case.
func characterEdition1(r rune) (folded []byte) {
	if isHebrewOrGreek := 0x0590 <= r && r <= 0x05FF || 0x1F00 <= r && r <= 0x1FFF; !isHebrewOrGreek {
		r = plainPunctuation(r)
	}
	for _, part := range ucd.Decompose(r) {
		switch part := ucd.SimpleFold(part); {
		case 0x0300 <= part && part <= 0x036F, 0x200B <= part && part <= 0x200D, part == 0x00AD, part == 0x2060, part == 0xFEFF:
		case ucd.IsSpace(part):
			folded = append(folded, ' ')
		case part < 0x0600:
			folded = append(folded, plainLetter(part)...)
		default:
			folded = utf8.AppendRune(folded, part)
		}
	}
	return folded
}
