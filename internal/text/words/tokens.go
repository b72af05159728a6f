package words

import (
	"iter"
	"math/bits"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
)

// Tokens yields the start and end of each token of text. A token is a run of letters, digits and
// marks; or in a script without spaces, one letter with its marks. Unlike the words of the
// vocabulary, tokens leave nothing out.
func Tokens(text []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for at := 0; at < len(text); {
			r, size := utf8.DecodeRune(text[at:])
			if fold.IsWordRune(r) {
				size = TokenEnd(text, at) - at
				if !yield(at, at+size) {
					return
				}
			}
			at += size
		}
	}
}

// TokenEnd returns the end of the token that starts at text[start].
func TokenEnd(text []byte, start int) int {
	first, size := utf8.DecodeRune(text[start:])
	spaced := fold.ClassOf(first) != fold.Unspaced
	end := start + size
	for end < len(text) {
		r, size := utf8.DecodeRune(text[end:])
		if class := fold.ClassOf(r); class != fold.Mark && (class != fold.Spaced || !spaced) {
			break
		}
		end += size
	}
	return end
}

// CountTokens returns how many tokens [Tokens] would yield for text[from:to]. It may read on past to.
func CountTokens(text []byte, from, to int) (count int) {
	var carry uint64 // This is 1 if the byte before from is part of a token.
	for ; from < to && from+64 <= len(text); from += 64 {
		alphanumeric, high := fold.Classify((*[64]byte)(text[from:]))
		wanted := uint64(1)<<min(to-from, 64) - 1
		if high&wanted != 0 {
			break
		}
		count += bits.OnesCount64(alphanumeric &^ (alphanumeric<<1 | carry) & wanted)
		carry = alphanumeric >> 63
	}
	if from < to {
		// The rest is counted from one byte earlier if a token may go on, so that it is counted once.
		count -= int(carry)
		for range Tokens(text[from-int(carry) : to]) {
			count++
		}
	}
	return count
}
