package output

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

// isObeyed is true of the characters that move a terminal's cursor, change its state or
// reorder the text around them.
func isObeyed(r rune) bool {
	return unicode.IsControl(r) && r != '\t' || 0x202A <= r && r <= 0x202E || 0x2066 <= r && r <= 0x2069
}

// Printable spells out control characters and bytes that are not UTF-8, as in Go.
func Printable(text string) string { return string(appendPrintable(nil, text)) }

func appendPrintable(dst []byte, text string) []byte {
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case size == 1 && (r == utf8.RuneError || isObeyed(r)):
			dst = fmt.Appendf(dst, `\x%02x`, text[0])
		case isObeyed(r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = append(dst, text[:size]...)
		}
		text = text[size:]
	}
	return dst
}
