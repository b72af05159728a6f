package output

import (
	"fmt"
	"io"
	"unicode/utf8"
)

// jsonLines writes records as JSON. It does not use encoding/json, because it is the hot loop
// of a large search, and because that package leaves some terminal control characters unescaped.
type jsonLines struct{ buffer }

// NewJSON returns a Printer that writes one JSON object on each line.
func NewJSON(out io.Writer, options Options) Printer {
	w := &jsonLines{buffer{Options: options, out: out}}
	return &records{recordWriter: w, options: &w.Options}
}

func (j *jsonLines) begin(kind string) {
	j.bytes = appendJSONString(append(j.bytes, `{"type":`...), kind)
}

func (j *jsonLines) key(name string) {
	j.bytes = append(append(append(j.bytes, `,"`...), name...), `":`...)
}

func (j *jsonLines) text(name, value string) {
	j.key(name)
	j.bytes = appendJSONString(j.bytes, value)
}

func (j *jsonLines) number(name string, digits []byte) {
	j.key(name)
	j.bytes = append(j.bytes, digits...)
}

func (j *jsonLines) spans(name string, spans [][2]int64) {
	j.key(name)
	j.bytes = appendSpans(j.bytes, spans)
}

func appendSpans(dst []byte, spans [][2]int64) []byte {
	dst = append(dst, '[')
	for i, span := range spans {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = fmt.Appendf(dst, "[%d,%d]", span[0], span[1])
	}
	return append(dst, ']')
}

func (*jsonLines) absent(string) {}

func (j *jsonLines) end() error {
	j.bytes = append(j.bytes, '}')
	return j.endLine()
}

// appendJSONString appends a quoted string. A byte that is not UTF-8 becomes U+FFFD.
func appendJSONString(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case ' ' <= r && r <= '~':
			dst = append(dst, byte(r))
		case r == '\t':
			dst = append(dst, `\t`...)
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\r':
			dst = append(dst, `\r`...)
		case isControl(r) || r == '\u2028' || r == '\u2029': // Some parsers take these two separators for line ends.
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
