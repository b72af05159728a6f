package records

import (
	"bytes"
	"errors"

	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
)

var errNoObject = errors.New("it is not a JSON object")

// A jsonCutter cuts JSON into records.
type jsonCutter struct {
	parser
	lineEnd  []byte
	inArray  bool
	isAdrift bool // The text starts with the rest of a line that was too long.
}

// newJSONCutter chooses, from the start of a text, between reading it line by line and value by value.
func newJSONCutter(s *Splitter, start []byte) func(text []byte, isLast bool) (int, error) {
	c := &jsonCutter{parser: parser{Splitter: s}, lineEnd: []byte("\n")}
	start = bytes.TrimSpace(start)
	if !bytes.Contains(start, c.lineEnd) && bytes.Contains(start, []byte("}\r{")) {
		c.lineEnd = []byte("\r")
	}
	first, rest, _ := bytes.Cut(start, c.lineEnd)
	first = bytes.TrimSpace(first)
	isSpread := bytes.HasPrefix(first, []byte("[")) || string(first) == "{"
	hasLines := bytes.HasPrefix(rest, []byte("{")) && !bytes.HasSuffix(first, []byte(","))
	if !isSpread && (s.format == filetype.JSONLines || hasLines) {
		return c.cutLines
	}
	s.isAlone = s.format == filetype.JSON
	return c.cutValues
}

// cutLines takes each line for a record. A blank line is none but has a number, so that a record's is that of its line.
func (c *jsonCutter) cutLines(text []byte, isLast bool) (used int, err error) {
	for used < len(text) && err == nil {
		line, _, isEnded := bytes.Cut(text[used:], c.lineEnd)
		if !isEnded && !isLast && !c.isAdrift && len(line) <= c.limit {
			break
		}
		used = min(used+len(line)+1, len(text))
		// Files that were joined have a byte order mark on more lines than the first.
		switch object := bytes.TrimSpace(bytes.TrimPrefix(line, []byte(charset.BOM))); {
		case c.isAdrift:
		case len(line) > c.limit:
			err = c.end(ErrTooLong)
		case len(object) == 0:
			c.record.Number++
		default:
			size, failure := c.parseRecord(object)
			if failure == nil && size < len(object) {
				failure = c.unexpected()
			}
			err = c.end(failure)
		}
		c.isAdrift = !isEnded
	}
	return used, err
}

// cutValues takes for a record each element of an array, and each value that is in none.
func (c *jsonCutter) cutValues(text []byte, isLast bool) (used int, err error) {
	for err == nil {
		at := used
		for at < len(text) && (isSpace(text[at]) || text[at] == ',') {
			at++
		}
		switch {
		case at == len(text) && isLast && c.inArray:
			return at, c.end(errCutShort)
		case at == len(text):
			return used, nil
		case text[at] == '[' && !c.inArray, text[at] == ']' && c.inArray:
			c.inArray = !c.inArray
			used = at + 1
			continue
		}
		size, failure := c.parseRecord(text[at:])
		if failure != nil {
			if errors.Is(failure, errCutShort) && !isLast {
				break
			}
			size = sizeOfBroken(text[at:], margin(text[used:at]))
		}
		if at+size == len(text) && !isLast {
			break
		} else if at+size == len(text) && failure != nil {
			c.inArray = false // The loss of the rest is told once.
			if !errors.Is(failure, errCutShort) && !errors.Is(failure, errNoObject) {
				failure = lostRest(failure)
			}
		}
		if c.objects > 0 || c.inArray && text[at] == '{' {
			c.isAlone = false
		}
		used = at + size
		err = c.end(failure)
	}
	return used, err
}

func lostRest(failure error) error {
	return errors.New(failure.Error() + ", and no record can be found after that")
}

// margin returns the line end and the indentation at the end of the gap before a value, or nil if there are none.
func margin(gap []byte) []byte {
	if at := bytes.LastIndexByte(gap, '\n'); at >= 0 {
		return gap[at:]
	}
	return nil
}

// sizeOfBroken guesses where a value that cannot be parsed ends. That is at the first comma or line end outside its
// brackets, or else where an object begins at the same margin. No string is taken to go past its line.
func sizeOfBroken(text, margin []byte) int {
	depth, inString := 0, false
	for at := 0; at < len(text); at++ {
		switch b := text[at]; {
		case b == '\n':
			inString = false
			if rest, ok := bytes.CutPrefix(text[at:], margin); depth == 0 || ok && bytes.HasPrefix(rest, []byte("{")) {
				return at
			}
		case inString && b == '\\':
			at++
		case b == '"':
			inString = !inString
		case inString:
		case b == '{' || b == '[':
			depth++
		case depth > 0 && (b == '}' || b == ']'):
			depth--
		case depth == 0 && at > 0 && (b == ',' || b == ']'):
			return at
		}
	}
	return len(text)
}
