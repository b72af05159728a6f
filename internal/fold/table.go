package fold

import (
	"sync/atomic"
	"unicode"
)

const (
	pageRunes  = 128
	entryBytes = 15
)

// An entry is a folded character followed by its size. One that is longer than
// entryBytes has only its size here.
type entry [entryBytes + 1]byte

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
		folded := m.character(number*pageRunes + rune(i))
		copy(page[i][:], folded)
		page[i][entryBytes] = byte(len(folded))
	}
	pages[m-Case][number].Store(page)
	return page
}
