//go:build !amd64 || purego

package simd

import "unicode/utf8"

func firstHigh(text []byte) int     { return firstHighPortable(text) }
func countLineEnds(text []byte) int { return countLineEndsPortable(text) }
func validUTF8(text []byte) bool    { return utf8.Valid(text) }

func lineMasks(text *[2 * Lanes]byte) (endsBefore, endsAfter, highBefore uint64) {
	return lineMasksPortable(text)
}

func firstLineEnd(text []byte) int { return firstLineEndPortable(text) }
func lastLineEnd(text []byte) int  { return lastLineEndPortable(text) }
