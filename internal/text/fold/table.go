package fold

import (
	"sync/atomic"
	"unicode"
	"unicode/utf8"
)

const (
	tableSize  = 128 // One table covers this many characters.
	entryBytes = 14  // An entry holds up to this many bytes of folded text.
)

// An entry is a folded character, then its size, then 1 if it is regular. Folded text that is
// longer than entryBytes is cut short.
type entry [entryBytes + 2]byte

func (e *entry) size() int { return int(e[entryBytes]) }

// regular reports whether the character folds to a single character of the same
// [Class]. A mark is never regular, since its role at the edge of a word
// depends on the letter before it.
func (e *entry) regular() bool { return e[entryBytes+1] == 1 }

// tables caches what each character folds to, for each mode but Exact. Each table is filled on first
// use, so a command pays only for the scripts that it meets.
var tables [Letters][unicode.MaxRune/tableSize + 1]atomic.Pointer[[tableSize]entry]

func (m Mode) lookUp(r rune) *entry {
	table := tables[m-Case][r/tableSize].Load()
	if table == nil {
		table = m.fillTable(r / tableSize)
	}
	return &table[r%tableSize]
}

func (m Mode) fillTable(number rune) *[tableSize]entry {
	table := new([tableSize]entry)
	for i := range table {
		r := number*tableSize + rune(i)
		folded := m.character(r)
		copy(table[i][:entryBytes], folded)
		table[i][entryBytes] = byte(len(folded))
		first, size := utf8.DecodeRune(folded)
		if class := ClassOf(r); size > 0 && size == len(folded) && class != Mark && (first == r || ClassOf(first) == class) {
			table[i][entryBytes+1] = 1
		}
	}
	tables[m-Case][number].Store(table)
	return table
}
