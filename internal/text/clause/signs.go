package clause

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
)

// Context is how many bytes on each side of a word are enough to tell its signs.
const Context = 16

// Signs is the punctuation that is a part of a word, as in .NET, $5, C++, C# and 50%.
type Signs struct{ Before, After string }

// SignsOf returns the signs of the word text[start:end]. The text is loosely folded.
func SignsOf(text []byte, start, end int) Signs {
	return Signs{signBefore(text[:start]), signAfter(text[end:])}
}

// Has reports whether s has every sign that was typed.
func (s Signs) Has(typed Signs) bool {
	return (typed.Before == "" || typed.Before == s.Before) && (typed.After == "" || typed.After == s.After)
}

// signBefore returns the sign of the word that comes straight after a text.
func signBefore(text []byte) string {
	sign, size := utf8.DecodeLastRune(text)
	before, _ := utf8.DecodeLastRune(text[:len(text)-size])
	// After a word the sign joins two words, as in a@b. A row of signs is an ellipsis or a rule.
	if !strings.ContainsRune(".#@$€£¥", sign) || before == sign || fold.ClassOf(before) == fold.Spaced {
		return ""
	}
	return string(sign)
}

// signAfter returns the sign of the word that comes straight before a text.
func signAfter(text []byte) string {
	if bytes.HasPrefix(text, []byte("++")) {
		return "++"
	} else if len(text) == 0 || !strings.ContainsRune("+#%", rune(text[0])) {
		return ""
	}
	if next, _ := utf8.DecodeRune(text[1:]); fold.ClassOf(next) == fold.Spaced { // The sign joins two words, as in a+b.
		return ""
	}
	return string(text[:1])
}

// isName reports whether a sign after a word makes it the name of something else, as C++ and C# are not C.
func isName(sign string) bool { return sign == "++" || sign == "#" }

// pointAt returns the point that stands inside a number at text[at], or 0. A comma before three digits is
// taken to group the thousands, and so is no point.
func pointAt(text []byte, at int) byte {
	const group = 3
	if at < 1 || at >= len(text) || !isDigit(text[at-1]) {
		return 0
	}
	digits := len(text[at+1:]) - len(bytes.TrimLeft(text[at+1:], "0123456789"))
	if digits > 0 && (text[at] == '.' || text[at] == ':' || text[at] == ',' && digits != group) {
		return text[at]
	}
	return 0
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// IsStarred reports whether the word text[start:end] ends in a star that makes it a prefix. A word between two
// stars is emphasis, pasted from somewhere, and a star between two words is a product.
func IsStarred(text []byte, start, end int) bool {
	if !bytes.HasPrefix(text[end:], []byte("*")) || bytes.HasSuffix(text[:start], []byte("*")) {
		return false
	}
	next, _ := utf8.DecodeRune(text[end+1:])
	return fold.ClassOf(next) != fold.Spaced
}

// IsPlain reports whether a phrase has only letters to match: no digit, sign or star.
func IsPlain(phrase string) bool {
	text := fold.Loose.Append(nil, []byte(phrase))
	for start, end := range words.Tokens(text) {
		if SignsOf(text, start, end) != (Signs{}) || IsStarred(text, start, end) {
			return false
		}
	}
	return !bytes.ContainsFunc(text, unicode.IsDigit)
}

// startsWithSign reports whether a text starts with a word that has a sign before it.
func startsWithSign(text string) bool {
	_, size := utf8.DecodeRuneInString(text)
	next, _ := utf8.DecodeRuneInString(text[size:])
	return signBefore([]byte(text[:size])) != "" && fold.IsWordRune(next)
}
