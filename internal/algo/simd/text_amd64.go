//go:build !purego

package simd

import (
	"unicode/utf8"

	"golang.org/x/sys/cpu"
)

// The kernels take a whole number of vectors, and leave the rest to their plain twins.
const vectorSize = 32

//go:noescape
func firstHighAVX2(text *byte, size int) int

// countLineEndsAVX2 takes any size of at least one vector, and looks at one byte past it.
//
//go:noescape
func countLineEndsAVX2(text *byte, size int) int

// firstLineEndAVX2 and lastLineEndAVX2 take a whole number of Lanes.
//
//go:noescape
func firstLineEndAVX2(text *byte, size int) int

//go:noescape
func lastLineEndAVX2(text *byte, size int) int

//go:noescape
func lineMasksAVX2(text *[2 * Lanes]byte) (endsBefore, endsAfter, highBefore uint64)

// validUTF8AVX2 judges each byte by the three before it, which must be there to read.
//
//go:noescape
func validUTF8AVX2(text *byte, size int, tables *[3][16]byte) bool

func firstHigh(text []byte) (at int) {
	if whole := len(text) &^ (vectorSize - 1); whole > 0 && cpu.X86.HasAVX2 {
		at = firstHighAVX2(&text[0], whole)
		if at < whole {
			return at
		}
	}
	return at + firstHighPortable(text[at:])
}

func countLineEnds(text []byte) int {
	if len(text) <= vectorSize || !cpu.X86.HasAVX2 {
		return countLineEndsPortable(text)
	}
	ends := countLineEndsAVX2(&text[0], len(text)-1)
	if last := text[len(text)-1]; last == '\n' || last == '\r' {
		ends++
	}
	return ends
}

func firstLineEnd(text []byte) (at int) {
	if whole := len(text) &^ (Lanes - 1); whole > 0 && cpu.X86.HasAVX2 {
		at = firstLineEndAVX2(&text[0], whole)
		if at < whole {
			return at
		}
	}
	return at + firstLineEndPortable(text[at:])
}

func lastLineEnd(text []byte) int {
	if rest := len(text) % Lanes; rest < len(text) && cpu.X86.HasAVX2 {
		if at := lastLineEndAVX2(&text[rest], len(text)-rest); at >= 0 {
			return rest + at
		}
		text = text[:rest]
	}
	return lastLineEndPortable(text)
}

func lineMasks(text *[2 * Lanes]byte) (endsBefore, endsAfter, highBefore uint64) {
	if cpu.X86.HasAVX2 {
		return lineMasksAVX2(text)
	}
	return lineMasksPortable(text)
}

func validUTF8(text []byte) bool {
	if len(text) < 4*vectorSize || !cpu.X86.HasAVX2 {
		return utf8.Valid(text)
	}
	// The kernel takes the middle. The ends overlap it, and are cut where a character should start.
	const margin = 2 * utf8.UTFMax
	characterStart := func(at int) int {
		for limit := at - utf8.UTFMax; at > limit && !utf8.RuneStart(text[at]); {
			at--
		}
		return at
	}
	size := (len(text) - utf8.UTFMax) &^ (vectorSize - 1)
	return utf8.Valid(text[:characterStart(margin)]) && validUTF8AVX2(&text[utf8.UTFMax], size, &pairFaults) &&
		utf8.Valid(text[characterStart(size):])
}

// The faults that two bytes in succession can have, after Keiser and Lemire, "Validating UTF-8 in
// less than one instruction per byte" (2021).
const (
	tooShort         = 1 << iota // A lead byte, then no continuation.
	tooLong                      // ASCII, then a continuation.
	overlong3                    // E0, and 80 to 9F
	tooLarge                     // F4 or more, and 90 to BF
	surrogate                    // ED, and A0 to BF
	overlong2                    // C0 or C1, and a continuation
	badFourByte                  // F0, or F5 or more, and 80 to 8F
	twoContinuations             // This is a fault unless both are in a character of three or four bytes.

	anyLow       = tooShort | tooLong | twoContinuations
	aboveF4      = anyLow | tooLarge | badFourByte
	continuation = tooLong | overlong2 | twoContinuations
)

// pairFaults has the faults that are possible given the high half of the first byte, given its low
// half, and given the high half of the second. A pair has those that all three allow.
var pairFaults = [3][16]byte{
	{
		tooLong, tooLong, tooLong, tooLong, tooLong, tooLong, tooLong, tooLong, twoContinuations, twoContinuations, twoContinuations, twoContinuations,
		tooShort | overlong2, tooShort, tooShort | overlong3 | surrogate, tooShort | tooLarge | badFourByte,
	},
	{
		anyLow | overlong2 | overlong3 | badFourByte, anyLow | overlong2, anyLow, anyLow, anyLow | tooLarge,
		aboveF4, aboveF4, aboveF4, aboveF4, aboveF4, aboveF4, aboveF4, aboveF4, aboveF4 | surrogate, aboveF4, aboveF4,
	},
	{
		tooShort, tooShort, tooShort, tooShort, tooShort, tooShort, tooShort, tooShort,
		continuation | overlong3 | badFourByte, continuation | overlong3 | tooLarge,
		continuation | surrogate | tooLarge, continuation | surrogate | tooLarge,
		tooShort, tooShort, tooShort, tooShort,
	},
}
