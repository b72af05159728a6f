package sentence

import (
	"hash/crc32"
	"math"
	"unicode"
	"unicode/utf8"
)

// A unit is the few sentences that share one vector.
const (
	// MaxUnit is the most bytes in a unit. Two units fit in a passage, and one in the 512 tokens that small models take.
	MaxUnit = 590
	// UnitLookAhead is how much text from its start decides where a unit ends.
	UnitLookAhead = MaxUnit + 2*lookAround

	usualUnit = 380 // A unit is at least this long if some sentence ends between here and MaxUnit.
	shortUnit = 200 // Rather than be shorter than this, a unit ends inside a sentence.
)

// UnitSize returns the size of the unit with which a text starts. It needs UnitLookAhead bytes, or all that are left.
//
// Of the places that would do, it takes the one where the bytes just before have the lowest checksum. That is
// content-defined chunking: after an edit the units soon fall where they did before, so their vectors are still good.
func UnitSize(text []byte) int {
	if len(text) <= MaxUnit {
		return len(text)
	}
	isWordEnd := func(at int) bool { return isSpace(text[at]) && !isSpace(text[at-1]) }
	isSentenceEnd := func(at int) bool { return utf8.RuneStart(text[at]) && !isSpace(text[at-1]) && endsAt(text, at) }
	if at := lowestChecksum(text, isSentenceEnd); at > 0 {
		return at
	}
	for at := usualUnit - 1; at >= shortUnit; at-- {
		if isSentenceEnd(at) {
			return at
		}
	}
	if at := lowestChecksum(text, isWordEnd); at > 0 {
		return at
	} else if at := lowestChecksum(text, func(at int) bool { return utf8.RuneStart(text[at]) }); at > 0 {
		return at
	}
	return MaxUnit
}

// lowestChecksum returns the best of the places from usualUnit to MaxUnit that qualify, or 0.
func lowestChecksum(text []byte, qualifies func(at int) bool) (best int) {
	const summed = 24
	lowest := uint32(math.MaxUint32)
	for at := usualUnit; at <= MaxUnit; at++ {
		if !qualifies(at) {
			continue
		}
		if sum := crc32.ChecksumIEEE(text[at-summed : at]); sum <= lowest {
			best, lowest = at, sum
		}
	}
	return best
}

func isSpace(b byte) bool { return b < utf8.RuneSelf && unicode.IsSpace(rune(b)) }
