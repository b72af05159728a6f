package records

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	deepestValue = 1000
	// surveyedRecords is how many records are looked at for the names of their fields.
	surveyedRecords = 1000
)

var errTooDeep = errors.New("it is nested over 1,000 deep, which is the limit")

// A parser fills the fields from one JSON object. Unlike encoding/json it decodes only the strings that are wanted, and
// it takes what writers let slip: control characters in strings, and Python's NaN and Infinity.
type parser struct {
	*Splitter
	text   []byte
	at     int
	path   []byte // These are the keys that lead to the current value, with dots between them.
	taking []int  // These are the fields that the current value is in.
}

// parseRecord parses the object at the start of text, and returns its size.
func (p *parser) parseRecord(text []byte) (size int, err error) {
	p.clearFields()
	p.text = text
	p.at = 0
	p.path = p.path[:0]
	p.taking = p.taking[:0]
	if text[0] != '{' {
		return 0, errNoObject
	}
	err = p.value(0)
	return p.at, err
}

func isSpace(b byte) bool { return b == ' ' || b == '\n' || b == '\r' || b == '\t' }

// peek passes over white space, and returns the next byte, or 0 at the end.
func (p *parser) peek() byte {
	for ; p.at < len(p.text); p.at++ {
		if b := p.text[p.at]; !isSpace(b) {
			return b
		}
	}
	return 0
}

// accept passes over a byte, if that comes next.
func (p *parser) accept(b byte) bool {
	if p.peek() != b {
		return false
	}
	p.at++
	return true
}

func (p *parser) unexpected() error {
	if p.peek(); p.at == len(p.text) {
		return errCutShort
	}
	r, _ := utf8.DecodeRune(p.text[p.at:])
	return fmt.Errorf("broken JSON: %q is out of place at byte %d of the record", r, p.at+1)
}

func (p *parser) value(depth int) error {
	if depth > deepestValue {
		return errTooDeep
	}
	switch {
	case p.accept('{'):
		return p.items('}', depth)
	case p.accept('['):
		return p.items(']', depth)
	}
	if p.record.Number < surveyedRecords {
		p.notePresent(string(p.path))
	}
	scalar, err := p.scalar()
	for i := 0; i < len(p.taking) && len(scalar) > 0; i++ {
		f := &p.fields[p.taking[i]]
		f.add()
		f.text = appendUnescaped(f.text, scalar)
	}
	return err
}

// items parses the members of an object or the elements of an array, up to the closing bracket.
func (p *parser) items(closing byte, depth int) (err error) {
	if p.accept(closing) {
		return nil
	}
	for {
		if closing == '}' {
			err = p.member(depth)
		} else {
			err = p.value(depth + 1)
		}
		if err != nil || p.accept(closing) {
			return err
		} else if !p.accept(',') {
			return p.unexpected()
		}
	}
}

func (p *parser) member(depth int) error {
	if !p.accept('"') {
		return p.unexpected()
	}
	key, err := p.restOfString()
	if err != nil {
		return err
	} else if !p.accept(':') {
		return p.unexpected()
	}
	outerPath, outerTaking := len(p.path), len(p.taking)
	if depth > 0 {
		p.path = append(p.path, '.')
	}
	p.path = appendUnescaped(p.path, key)
	for i := range p.fields {
		if f := &p.fields[i]; len(f.name) == len(p.path) && bytes.EqualFold([]byte(f.name), p.path) {
			f.found = true
			p.taking = append(p.taking, i)
		}
	}
	err = p.value(depth + 1)
	p.path = p.path[:outerPath]
	p.taking = p.taking[:outerTaking]
	return err
}

// scalar returns a number or a truth value as it is written, a string without its quotes, or nothing for null.
func (p *parser) scalar() ([]byte, error) {
	if p.accept('"') {
		return p.restOfString()
	}
	end := p.at
	isNumber := true
	for ; end < len(p.text) && !isSpace(p.text[end]) && p.text[end] != ',' && p.text[end] != '}' && p.text[end] != ']'; end++ {
		b := p.text[end]
		isNumber = isNumber && ('0' <= b && b <= '9' || strings.IndexByte("-+.eE", b) >= 0)
	}
	word := p.text[p.at:end]
	switch string(word) {
	case "null", "NaN":
		word = nil
	case "true", "false", "Infinity", "-Infinity":
	default:
		if end < len(p.text) && (!isNumber || len(word) == 0) {
			return nil, p.unexpected()
		}
	}
	p.at = end
	return word, nil
}

// restOfString returns the bytes up to the closing quote, and passes over that.
func (p *parser) restOfString() ([]byte, error) {
	for start := p.at; ; {
		quote := bytes.IndexByte(p.text[p.at:], '"')
		if quote < 0 {
			return nil, errCutShort
		}
		content := p.text[start : p.at+quote]
		p.at += quote + 1
		backslashes := 0
		for backslashes < len(content) && content[len(content)-1-backslashes] == '\\' {
			backslashes++
		}
		if backslashes%2 == 0 {
			return content, nil
		}
	}
}

// appendUnescaped decodes the content of a string. Half of a surrogate pair becomes U+FFFD, and an escape that JSON
// does not have stays as it is written.
func appendUnescaped(text, content []byte) []byte {
	for {
		at := bytes.IndexByte(content, '\\')
		if at < 0 || at == len(content)-1 {
			return append(text, content...)
		}
		text = append(text, content[:at]...)
		content = content[at:]
		size := 2
		if r, ok := codeUnit(content); ok {
			size = unitSize
			if low, ok := codeUnit(content[size:]); ok && utf16.DecodeRune(r, low) != utf8.RuneError {
				r = utf16.DecodeRune(r, low)
				size += unitSize
			}
			text = utf8.AppendRune(text, r)
		} else if i := strings.IndexByte(`n"\/trbf`, content[1]); i >= 0 {
			text = append(text, "\n\"\\/\t\r\b\f"[i])
		} else {
			text = append(text, content[:size]...)
		}
		content = content[size:]
	}
}

// unitSize is the size of an escape such as \u00e1.
const unitSize = 6

// codeUnit returns the UTF-16 code unit that is escaped at the start of text, if one is.
func codeUnit(text []byte) (rune, bool) {
	if len(text) < unitSize || text[0] != '\\' || text[1] != 'u' {
		return 0, false
	}
	var unit [2]byte
	_, err := hex.Decode(unit[:], text[2:unitSize])
	return rune(unit[0])<<8 | rune(unit[1]), err == nil
}
