package fold

import (
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/ucd"
)

// A Class says what part a character plays at the edge of a word.
type Class uint8

// The classes.
const (
	Outside  Class = iota // Neither a letter, a digit nor a mark.
	Spaced                // A digit, or a letter of a script that puts spaces between words.
	Unspaced              // A letter of a script that is written without spaces.
	Mark                  // A combining mark.
)

// classes caches the class of each character. Each of its tables is filled on
// first use, like the tables of folding.
var classes [unicode.MaxRune/tableSize + 1]atomic.Pointer[[tableSize]Class]

// ClassOf returns the class of a valid character.
func ClassOf(r rune) Class {
	table := classes[r/tableSize].Load()
	if table == nil {
		table = fillClasses(r / tableSize)
	}
	return table[r%tableSize]
}

func fillClasses(number rune) *[tableSize]Class {
	table := new([tableSize]Class)
	for i := range table {
		switch r := number*tableSize + rune(i); {
		case ucd.IsLetter(r) && IsUnspaced(r):
			table[i] = Unspaced
		case ucd.IsLetter(r) || ucd.IsDigit(r):
			table[i] = Spaced
		case ucd.IsMark(r):
			table[i] = Mark
		}
	}
	classes[number].Store(table)
	return table
}

// IsWordRune reports whether r is a letter, a digit or a combining mark.
func IsWordRune(r rune) bool {
	if r < utf8.RuneSelf {
		return uint32(r|0x20-'a') < 26 || uint32(r-'0') < 10
	}
	return ClassOf(r) != Outside
}

// IsUnspaced reports whether r is of a script that is written without spaces between words.
func IsUnspaced(r rune) bool {
	switch r {
	case 'ー', 'ｰ', 'ﾞ', 'ﾟ', '〆': // Unicode gives these no script, since more than one uses them.
		return true
	}
	return ucd.InUnspacedScript(r)
}
