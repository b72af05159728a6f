package charset

import (
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
)

func newDecoder(e encoding.Encoding) transform.Transformer {
	if e == japanese.EUCJP || e == japanese.ISO2022JP {
		return transform.Chain(e.NewDecoder(), runes.Map(asInJIS))
	}
	table, ok := e.(*charmap.Charmap)
	for b := byte(0); ok && b < utf8.RuneSelf; b++ {
		ok = table.DecodeByte(b) == rune(b)
	}
	if !ok {
		return e.NewDecoder()
	}
	return singleByteDecoder{charmap: table}
}

// asInJIS maps six signs to the characters that JIS X 0208 gives them, which are what users type. The decoders of
// x/text give the characters of Windows, which suit only Shift_JIS.
func asInJIS(r rune) rune {
	if i := slices.Index([]rune("～－∥￠￡￢"), r); r >= '∥' && i >= 0 {
		return []rune("〜−‖¢£¬")[i]
	}
	return r
}
