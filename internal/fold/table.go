package fold

import (
	"sync/atomic"
	"unicode"
	"unicode/utf8"
)

const (
	pageRunes  = 128
	entryBytes = 14
)

// An entry is a folded character, its size, and 1 if it is regular. One that is longer
// than entryBytes is cut short.
type entry [entryBytes + 2]byte

// regular reports whether the character folds to one, which is as much a word character.
func (e *entry) regular() bool { return e[entryBytes+1] == 1 }

func (e *entry) size() int { return int(e[entryBytes]) }

// pages remembers the rules for Case and Loose. Each page is filled on first use,
// so a command pays only for the scripts that it meets.
var pages [2][unicode.MaxRune/pageRunes + 1]atomic.Pointer[[pageRunes]entry]

func (m Mode) lookUp(r rune) *entry {
	page := pages[m-Case][r/pageRunes].Load()
	if page == nil {
		page = m.fillPage(r / pageRunes)
	}
	return &page[r%pageRunes]
}

func (m Mode) fillPage(number rune) *[pageRunes]entry {
	page := new([pageRunes]entry)
	for i := range page {
		r := number*pageRunes + rune(i)
		folded := m.character(r)
		copy(page[i][:entryBytes], folded)
		page[i][entryBytes] = byte(len(folded))
		if first, size := utf8.DecodeRune(folded); size > 0 && size == len(folded) && IsWordRune(first) == IsWordRune(r) {
			page[i][entryBytes+1] = 1
		}
	}
	pages[m-Case][number].Store(page)
	return page
}
