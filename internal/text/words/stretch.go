package words

import (
	"slices"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
)

// A stretch is the text between two places that nothing reaches across: no token, no word, and no match of a
// pattern for which [FitsStretch] is true, in any mode of folding but Letters. So whatever can be learned of
// those from a text can be learned from a list of its stretches with their counts.
//
// Nearly every stretch is simply a word or a number. But in "rock'n'roll" the apostrophes stay inside, and so does
// any character that folding drops or turns into letters. In a script without spaces, each letter is a stretch.

// MaxStretch is the most bytes in a stretch that a [Scanner] reports.
const MaxStretch = 16 << 10

// A role is the part that a character plays in cutting a text into stretches.
type role uint8

const (
	separator      role = iota // It is in no stretch.
	apostrophe                 // It is in a stretch only if it lies between two characters of one.
	spacedLetter               // It is a letter or a digit, and folds to something that starts with one.
	unspacedLetter             // It is a letter of a script without spaces, and begins a stretch.
	joiner                     // It is anything else: a mark, a sign such as ™, or a byte that is not UTF-8.
)

const roleTableSize = 128

// roles remembers the role of each character. Each table is filled on first use.
var roles [unicode.MaxRune/roleTableSize + 1]atomic.Pointer[[roleTableSize]role]

// roleAt returns the role and the size of the first character of a text. The end of a text is a separator.
func roleAt(text []byte) (role, int) {
	const documentSeparator = 0xFF
	r, size := utf8.DecodeRune(text)
	switch {
	case size == 0 || text[0] == documentSeparator:
		return separator, size
	case size == 1 && r == utf8.RuneError:
		return joiner, 1
	}
	table := roles[r/roleTableSize].Load()
	if table == nil {
		table = new([roleTableSize]role)
		for i := range table {
			table[i] = roleOf(r - r%roleTableSize + rune(i))
		}
		roles[r/roleTableSize].Store(table)
	}
	return table[r%roleTableSize], size
}

func roleOf(r rune) role {
	folded := fold.Loose.String(string(r))
	first, _ := utf8.DecodeRuneInString(folded)
	hasSpaced := strings.ContainsFunc(folded, func(part rune) bool { return fold.ClassOf(part) == fold.Spaced })
	switch class := fold.ClassOf(r); {
	case folded == "":
		return joiner
	case class == fold.Outside && (folded == "'" || folded == "`"):
		return apostrophe
	case class == fold.Outside && !strings.ContainsFunc(folded, fold.IsWordRune) && !strings.Contains(folded, "'"):
		return separator
	case class == fold.Spaced && fold.ClassOf(first) == fold.Spaced:
		return spacedLetter
	case class == fold.Unspaced && fold.ClassOf(first) == fold.Unspaced && !hasSpaced:
		return unspacedLetter
	}
	return joiner
}

// FitsStretch reports whether every match of a pattern lies within one stretch, in a mode other than Letters.
func FitsStretch(pattern string, mode fold.Mode) bool {
	isPlain := pattern != ""
	for i := 0; i < len(pattern) && isPlain; i++ {
		isPlain = isAlphanumeric(pattern[i])
	}
	return isPlain || fitsStretch(mode.String(pattern))
}

func fitsStretch(folded string) bool {
	before := separator
	for at, r := range folded {
		own, _ := roleAt([]byte(folded[at:min(at+utf8.UTFMax, len(folded))]))
		isMark := fold.ClassOf(r) == fold.Mark && at > 0 && before != apostrophe
		// A mark or a spaced letter is never a separator, whatever it has been folded from.
		if own != spacedLetter && !isMark && (own != apostrophe || at == 0 || before == apostrophe) {
			return false
		}
		before = own
	}
	return before != separator && before != apostrophe
}

// stretchEnd returns the end of the stretch that starts at text[start]. It gives up once that is longer than MaxStretch.
// It looks at most stretchLookAhead bytes past the end.
func stretchEnd(text []byte, start int) int {
	first, size := roleAt(text[start:])
	end := start + size
	if first == unspacedLetter {
		var isWhole bool
		if end, isWhole = marksEnd(text, end); isWhole {
			return end
		}
	}
	for end-start <= MaxStretch {
		if end < len(text) && isAlphanumeric(text[end]) {
			end++
			continue
		}
		switch own, size := roleAt(text[end:]); {
		case own == spacedLetter || own == joiner:
			end += size
		case own == apostrophe:
			if next, _ := roleAt(text[end+size:]); next != spacedLetter && next != joiner {
				return end
			}
			end += size
		case size == 1 && isBase64Sign(text[end]) && base64End(text, start, end) > end:
			end = base64End(text, start, end)
		default:
			return end
		}
	}
	return end
}

const stretchLookAhead = base64Line + 2*utf8.UTFMax

// marksEnd passes over the marks on an unspaced letter, and reports whether its stretch ends with them. It does
// not if something follows that folding could join to them, or if a match could begin among them.
func marksEnd(text []byte, at int) (end int, isWhole bool) {
	const mostMarks = 8          // This is well within what the test of a whole word looks back over.
	const iotaSubscript = 0x0345 // Where case is ignored, this mark matches the letter ι.
	for range mostMarks {
		r, size := utf8.DecodeRune(text[at:])
		if r == iotaSubscript {
			return at, false
		}
		if fold.ClassOf(r) != fold.Mark {
			next, _ := roleAt(text[at:])
			return at, next != joiner
		}
		at += size
	}
	return at, false
}

// base64End returns the end of the line of base64 that a sign is part of, or the sign's own place if there is no
// such line. A line stays one stretch, so that its pieces are not taken for words.
func base64End(text []byte, start, sign int) int {
	from, to := sign, sign
	for from > start && sign-from < base64Line && isInBase64(text[from-1]) {
		from--
	}
	for to < len(text) && to-start <= MaxStretch && isInBase64(text[to]) {
		to++
	}
	if to-from < base64Line && to-start <= MaxStretch {
		return sign
	}
	return to
}

func isAlphanumeric(b byte) bool { return b|0x20-'a' < 26 || b-'0' < 10 }
func isInBase64(b byte) bool     { return isAlphanumeric(b) || isBase64Sign(b) }

// IsSimple reports whether a stretch is certainly just one word, and folds to just one token. It is given the stretch loosely folded too.
func IsSimple(stretch, folded []byte) bool {
	if !slices.ContainsFunc(stretch, func(b byte) bool { return !isAlphanumeric(b) }) {
		return true
	}
	first, _ := roleAt(stretch)
	return (first == spacedLetter || first == unspacedLetter) && TokenEnd(stretch, 0) == len(stretch) && TokenEnd(folded, 0) == len(folded)
}
