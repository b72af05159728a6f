package extract

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/concord-search/concord/internal/source/charset"
)

// parseSummary returns the title and the author in the summary stream of a DOC, which [MS-OLEPS] defines.
// antiword prints them too, but garbles any that are not in Windows-1252.
func parseSummary(summary []byte) (name, author string) {
	const sectionAt, codePageID, titleID, authorID, textType, utf16Page = 44, 1, 2, 4, 0x1E, 1200
	from := func(at int64) []byte { return summary[min(at, int64(len(summary))):] }
	number := func(at int64) int64 {
		var field [4]byte
		copy(field[:], from(at))
		return int64(binary.LittleEndian.Uint32(field[:]))
	}
	section := number(sectionAt)
	places := map[int64]int64{} // At each is a type, and then a value.
	for i := range min(number(section+4), int64(len(summary)/8)) {
		entry := section + 8 + 8*i
		places[number(entry)] = section + number(entry+4)
	}
	page := uint16(number(places[codePageID] + 4))
	encoding, _ := charset.Name(fmt.Sprint("cp", page)) // UTF-8 needs no name, and an unknown encoding is guessed.
	text := func(id int64) string {
		at, ok := places[id]
		if !ok || number(at) != textType {
			return ""
		}
		stored := from(at + 8)
		value := string(stored[:min(int64(len(stored)), number(at+4), longestLabel)])
		if page == utf16Page {
			value = string(charset.Unmarked([]byte("\xff\xfe" + value)))
		}
		value, _, _ = strings.Cut(value, "\x00")
		return title(charset.String(value, encoding))
	}
	return text(titleID), text(authorID)
}
