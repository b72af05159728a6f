package output

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"
)

// isControl reports whether a character can move a terminal's cursor, change its state or
// reorder the surrounding text.
func isControl(r rune) bool {
	return unicode.IsControl(r) && r != '\t' || 0x202A <= r && r <= 0x202E || 0x2066 <= r && r <= 0x2069
}

// Printable escapes control characters and bytes that are not UTF-8, as a Go string literal would.
func Printable(text string) string { return string(appendPrintable(nil, text)) }

func appendPrintable(dst []byte, text string) []byte {
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case size == 1 && (r == utf8.RuneError || isControl(r)):
			dst = fmt.Appendf(dst, `\x%02x`, text[0])
		case isControl(r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = append(dst, text[:size]...)
		}
		text = text[size:]
	}
	return dst
}

// CopyPrintable copies a text of any size with the escapes of [Printable], but keeps its lines.
// Each line ends in a line feed.
func CopyPrintable(w io.Writer, text io.Reader) error {
	in, out := bufio.NewReader(text), bufio.NewWriter(w)
	for afterReturn := false; ; {
		next, err := in.Peek(utf8.UTFMax)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		} else if len(next) == 0 {
			return out.Flush()
		}
		r, size := utf8.DecodeRune(next)
		spelled := out.AvailableBuffer()
		if r == '\r' || r == '\n' && !afterReturn {
			spelled = append(spelled, '\n')
		} else if r != '\n' {
			spelled = appendPrintable(spelled, string(next[:size]))
		}
		if _, err := out.Write(spelled); err != nil {
			return err
		}
		afterReturn = r == '\r'
		_, _ = in.Discard(size) // These bytes have been peeked.
	}
}
