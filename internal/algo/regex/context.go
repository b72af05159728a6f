package regex

import (
	"regexp/syntax"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
)

// A kind is all that an assertion needs to know of a character.
type kind uint8

const (
	edge    kind = iota // The edge of the text, or of a line unless matches may cross lines.
	lineEnd             // A line end that matches may cross.
	other
	underscore
	asciiLetter // An ASCII letter or digit.
	spacedLetter
	unspacedLetter
	mark
	unspacedMark // A mark on an unspaced letter.
	unknown      // The character may be anything, so every assertion may hold.
	kinds
)

// These assertions join those of package syntax. They are [fold.MayStartWord] and [fold.MayEndWord].
const (
	wordStart syntax.EmptyOp = syntax.EmptyNoWordBoundary << (iota + 1)
	wordEnd
)

func kindOf(r rune, multiline bool) kind {
	switch {
	case (r == '\n' || r == '\r') && multiline:
		return lineEnd
	case r == '\n' || r == '\r':
		return edge
	case r == '_':
		return underscore
	case !fold.IsWordRune(r):
		return other
	case r < utf8.RuneSelf:
		return asciiLetter
	}
	return [...]kind{fold.Spaced: spacedLetter, fold.Unspaced: unspacedLetter, fold.Mark: mark}[fold.ClassOf(r)]
}

// after returns the kind of a character that follows one of kind before.
func (k kind) after(before kind) kind {
	if k == mark && (before == unspacedLetter || before == unspacedMark) {
		return unspacedMark
	}
	return k
}

// kindBefore returns the kind of the character that ends at text[at]. The start of text is an edge.
func kindBefore(text []byte, at int, multiline bool) kind {
	if at == 0 {
		return edge
	} else if text[at-1] < utf8.RuneSelf {
		return kindOf(rune(text[at-1]), multiline)
	}
	r, _ := utf8.DecodeLastRune(text[:at])
	k := kindOf(r, multiline)
	for limit := max(at-fold.WordContext, 0); k == mark && at > limit; {
		r, size := utf8.DecodeLastRune(text[:at])
		if base := kindOf(r, multiline); base != mark {
			return k.after(base)
		}
		at -= size
	}
	return k
}

// assertions returns the assertions that hold between two characters.
func assertions(before, after kind, ascii bool) (holding syntax.EmptyOp) {
	if before == unknown || after == unknown {
		return ^holding
	}
	inWordClass := func(k kind) bool { return k == underscore || k == asciiLetter || k > asciiLetter && !ascii }
	bordersUnspaced := after == unspacedLetter || after < mark && (before == unspacedLetter || before == unspacedMark)
	for _, each := range [...]struct {
		op    syntax.EmptyOp
		holds bool
	}{
		{syntax.EmptyBeginText, before == edge}, {syntax.EmptyBeginLine, before <= lineEnd},
		{syntax.EmptyEndText, after == edge}, {syntax.EmptyEndLine, after <= lineEnd},
		{syntax.EmptyWordBoundary, inWordClass(before) != inWordClass(after)},
		{syntax.EmptyNoWordBoundary, inWordClass(before) == inWordClass(after)},
		{wordStart, before < asciiLetter || bordersUnspaced}, {wordEnd, after < asciiLetter || bordersUnspaced},
	} {
		if each.holds {
			holding |= each.op
		}
	}
	return holding
}
