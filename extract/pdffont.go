package extract

import (
	"encoding/binary"
	"io/fs"
	"maps"
	"slices"
	"testing/fstest"
)

// standInFonts returns the only file system that PDFium can see.
//
// PDFium drops a piece of text that would draw nothing, as a column of Japanese does if its font is neither
// embedded nor installed. So it gets one font that claims the scripts of East Asia, and draws every
// character as a square.
func standInFonts() fs.FS {
	words := func(values ...int) (table []byte) {
		for _, v := range values {
			table = binary.BigEndian.AppendUint16(table, uint16(v))
		}
		return table
	}
	zeros := func(n int) []byte { return make([]byte, n) }
	const em = 1000
	const family = "Squares"
	const eastAsianCodePages = 0x001E // These bits of ulCodePageRange1's high half mean 932, 936, 949 and 950.
	// The glyph is one contour of four points on the curve, as steps in x and then in y.
	square := slices.Concat(words(1, 0, 0, em, em, 3, 0), []byte{1, 1, 1, 1}, words(0, 0, em, 0, 0, em, 0, -em), zeros(2))
	tables := map[string][]byte{
		"OS/2": slices.Concat(words(1, em, 400, 5), zeros(70), words(eastAsianCodePages, 0, 0, 0)),
		// It has one subtable of format 13 for all of Unicode, with one range that leads to glyph 1.
		"cmap": words(0, 1, 3, 10, 0, 12, 13, 0, 0, 28, 0, 0, 0, 1, 0, '!', 0x10, 0xFFFF, 0, 1),
		"glyf": square,
		"head": slices.Concat(words(1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 0, em), zeros(16), words(0, 0, em, em, 0, 8, 2, 0, 0)),
		"hhea": slices.Concat(words(1, 0, em, 0, 0, em, 0, 0, em, 1), zeros(14), words(2)),
		"hmtx": words(em, 0, em, 0),
		"loca": words(0, 0, len(square)/2),
		"maxp": slices.Concat(words(1, 0, 2, 4, 1, 0, 0, 2), zeros(16)),
		"name": append(words(0, 1, 18, 1, 0, 0, 1, len(family), 0), family...),
	}
	font := words(1, 0, len(tables), 128, 3, 16)
	body := []byte(nil)
	for _, tag := range slices.Sorted(maps.Keys(tables)) {
		const headerSize, entrySize = 12, 16
		font = append(append(font, tag...), words(0, 0, 0, headerSize+entrySize*len(tables)+len(body), 0, len(tables[tag]))...)
		body = append(append(body, tables[tag]...), zeros(-len(tables[tag])&3)...)
	}
	return fstest.MapFS{"usr/share/fonts/squares.ttf": {Data: append(font, body...)}}
}
