package extract

import (
	"bufio"
	"bytes"
	"strings"

	"github.com/concord-search/concord/internal/source/filetype"
)

// longestHeader is the most bytes that are held as a header. The rest is read as the body.
const longestHeader = 1 << 20

// A mailHeader holds the fields of a message or a part in their order, which package net/mail does not keep.
type mailHeader []mailField

// A mailField has its value unfolded but not decoded. A stray line in a header is a field with no name.
type mailField struct{ name, value string }

// readMailHeader reads up to a blank line, or to where the body evidently begins without one. It reports whether the
// header was within [longestHeader]. The source must repeat its errors, like a [stickyReader].
func readMailHeader(r *bufio.Reader) (header mailHeader, isWhole bool) {
	var name string
	var value []byte
	endField := func() {
		if name != "" || len(value) > 0 {
			header = append(header, mailField{name, string(bytes.TrimSpace(value))})
		}
		name, value = "", value[:0]
	}
	size := 0
	for size < longestHeader {
		line := peekLine(r)
		nextName := filetype.HeaderName(line)
		isBlank := len(bytes.TrimSpace(line)) == 0
		isIndented := len(line) > 0 && (line[0] == ' ' || line[0] == '\t')
		switch {
		case nextName != "" && !strings.HasPrefix(nextName, "--"): // A boundary may have a colon in it.
			endField()
			name = nextName
			skip(r, bytes.IndexByte(line, ':')+1)
		case isIndented && !isBlank && name != "":
		case hasPrefixFold(name, "content-") && isParameter(line, value):
			value = append(value, ';')
		case name != "" && isDamagedField(line), (name == "" || !isDamagedDelimiter(line)) && filetype.HasMailField(peek(r, mailLookahead)):
			if !isBlank {
				endField()
			}
		default:
			if isBlank {
				skipLine(r)
			}
			endField()
			return header, true
		}
		size += len(nextName)
		for goesOn := true; goesOn && size < longestHeader; {
			line, goesOn, _ = readLinePiece(r) // The reader of the body meets any error.
			value = append(value, bytes.TrimRight(line, "\r\n")...)
			size += len(line)
		}
	}
	endField()
	return header, false
}

// peekLine returns the next line with its ending, or the start of a long one.
func peekLine(r *bufio.Reader) []byte {
	ahead := peek(r, r.Buffered())
	if bytes.IndexByte(ahead, '\n') < 0 {
		ahead = peek(r, mailLookahead)
	}
	if end := bytes.IndexByte(ahead, '\n'); end >= 0 {
		return ahead[:end+1]
	}
	return ahead
}

// isDamagedField reports whether a line would be a field, were its name not empty or in bad characters.
func isDamagedField(line []byte) bool {
	name, _, ok := bytes.Cut(line, []byte(": "))
	return ok && !bytes.ContainsAny(name, " \t") && !bytes.HasPrefix(name, []byte("--"))
}

// isDamagedDelimiter reports whether a line has debris and then the hyphens of a boundary. The fields after it are a part's.
func isDamagedDelimiter(line []byte) bool {
	const mostDebris = 2
	hyphens := bytes.Index(line, []byte("--"))
	return 0 <= hyphens && hyphens <= mostDebris
}

// isParameter reports whether a line that lacks its indent continues the parameters in value.
func isParameter(line, value []byte) bool {
	name, _, ok := bytes.Cut(line, []byte("="))
	name, _, _ = bytes.Cut(name, []byte("*"))
	switch string(bytes.ToLower(name)) {
	case "charset", "boundary", "filename":
		return ok
	case "name", "format", "delsp", "type":
		return ok && bytes.HasSuffix(bytes.TrimSpace(value), []byte(";"))
	}
	return false
}

// raw returns the value of the first field with a name, as it is written.
func (h mailHeader) raw(name string) string {
	for _, field := range h {
		if strings.EqualFold(field.name, name) {
			return field.value
		}
	}
	return ""
}

// describesPart reports whether a field is one that a part's header has for programs, and not for a reader.
func (f mailField) describesPart() bool {
	return hasPrefixFold(f.name, "content-") || hasPrefixFold(f.name, "x-") || strings.EqualFold(f.name, "MIME-Version")
}
