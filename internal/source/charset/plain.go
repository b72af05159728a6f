package charset

import (
	"bytes"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
)

// IsPlain looks at the part of some content that starts at an offset. If all its parts are plain,
// the content is UTF-8 text, unless another encoding is named. That lets a reader check the usual
// case as it goes, and call [Identify] only otherwise.
//
// The first part must be at least a few KiB, or the whole content. Unless a part is the last, it may end inside a
// character. So IsPlain also returns how much it has looked at, and the next part begins there.
func IsPlain(part []byte, offset int64, isLast bool) (checked int, plain bool) {
	checked = len(part)
	for back := 1; !isLast && back < utf8.UTFMax && back <= len(part); back++ {
		if last := part[len(part)-back:]; utf8.RuneStart(last[0]) {
			if !utf8.FullRune(last) {
				checked -= back
			}
			break
		}
	}
	if offset == 0 && (hasBinaryMagic(part) || hasOddities(part[:min(len(part), glanceSize)])) {
		return checked, false
	}
	return checked, (offset >= bufferSize || bytes.IndexByte(part, 0) < 0) && (offset > 0 || !shiftsToJIS(part)) && simd.ValidUTF8(part[:checked])
}

// shiftsToJIS reports whether the head of some content has one of the escapes with which ISO-2022-JP goes over to kanji.
func shiftsToJIS(head []byte) bool {
	head = head[:min(len(head), headSize)]
	first := bytes.IndexByte(head, 0x1B)
	return first >= 0 && (bytes.Contains(head[first:], []byte("\x1b$B")) || bytes.Contains(head[first:], []byte("\x1b$@")))
}

// KeepsASCII reports whether content with some head will be read in an encoding that has each ASCII character as its
// own byte, unless another is named. The head must be at least 64 KiB, or the whole content.
func KeepsASCII(head []byte) bool {
	c, hasBOM := codecByBOM(head)
	return (!hasBOM || c.name == UTF8) && !hasBinaryMagic(head) && !hasOddities(head[:min(len(head), wideSampleSize)]) && !shiftsToJIS(head)
}
