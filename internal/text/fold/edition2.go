package fold

import (
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/ucd"
)

// LooseEdition2 folds valid UTF-8 as mode Loose did in edition 2, which the sieves of format 2 were
// built under. That edition leaves a digit in its own script, unless the digit decomposes.
func LooseEdition2(text []byte) (folded []byte) {
	from := 0
	for at, r := range string(text) {
		if r >= utf8.RuneSelf && ucd.IsDigit(r) && ucd.Decompose(r) == string(r) {
			folded = utf8.AppendRune(Loose.Append(folded, text[from:at]), r)
			from = at + utf8.RuneLen(r)
		}
	}
	return Loose.Append(folded, text[from:])
}
