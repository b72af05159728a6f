package fold

// Nearly all of a Chinese or Japanese text is in a few blocks, whose characters are harmless to the [Shortcut] of any
// word in ideographs. These usual characters are passed over without being decoded.

// The usual blocks, each a bit. Their characters take three bytes, of which the first is E0 or more.
const (
	ideographs = 1 << iota // U+4000 to 9FFF
	cjkSigns               // U+3000 to 301F
	outerKana              // U+3040 to 307F and 30C0 to 30FF
	innerKana              // U+3080 to 308F and 30A0 to 30BF, which leaves out the voicing marks
	fullWidth              // U+FF00 to FF3F
	quotes                 // U+2010 to 201F

	anyBlock = ideographs | cjkSigns | outerKana | innerKana | fullWidth | quotes
)

// usualBlocks has the blocks that are possible given the low half of a character's first byte, the high and the low
// half of its second, and the high half of its third. A character is in those that all four allow.
var usualBlocks = [4][16]byte{
	{
		0x2: quotes, 0x3: cjkSigns | outerKana | innerKana, 0xF: fullWidth,
		0x4: ideographs, 0x5: ideographs, 0x6: ideographs, 0x7: ideographs, 0x8: ideographs, 0x9: ideographs,
	},
	{0x8: anyBlock &^ fullWidth, 0x9: ideographs, 0xA: ideographs, 0xB: ideographs | fullWidth},
	{
		ideographs | cjkSigns | quotes, ideographs | outerKana, ideographs | innerKana, ideographs | outerKana,
		ideographs, ideographs, ideographs, ideographs, ideographs, ideographs, ideographs, ideographs,
		ideographs | fullWidth, ideographs, ideographs, ideographs,
	},
	{0x8: anyBlock &^ quotes, 0x9: anyBlock &^ innerKana, 0xA: anyBlock &^ (cjkSigns | quotes), 0xB: anyBlock &^ (cjkSigns | quotes)},
}

// firstUnusualPortable returns the position of the first lead byte that begins no usual character, or len(text).
func firstUnusualPortable(text []byte) int {
	const firstLead = 0xC0
	for at := 0; at < len(text); at++ {
		lead := text[at]
		if lead < firstLead {
			continue
		}
		if lead>>4 != 0xE || at+2 >= len(text) ||
			usualBlocks[0][lead&0xF]&usualBlocks[1][text[at+1]>>4]&usualBlocks[2][text[at+1]&0xF]&usualBlocks[3][text[at+2]>>4] == 0 {
			return at
		}
		at += 2
	}
	return len(text)
}
