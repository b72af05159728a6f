package output

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/text/position"
)

const (
	contextStep        = 4096
	longestContextLine = 1024
)

// contextState says how far the lines of a document have been printed, so that the context
// of neighbouring matches prints no line twice.
type contextState struct {
	line   int64 // The number of the last line printed, or 0.
	offset int64 // An offset within the last line printed, or at its end.
	owed   int   // The number of context lines still to print after the last match.
	used   bool  // A group of lines has been printed, so the next group needs a separator.
	// horizon is the start of the match that is about to be printed. Nothing past it is read,
	// since in a pipe it may not have arrived.
	horizon int64
}

// read returns the bytes [from, to) of the document, clipped to the document and to the horizon.
func (p *plain) read(from, to int64) []byte {
	text, err := readText(p.document, from, min(to-1, p.context.horizon)+1)
	p.err = cmp.Or(p.err, err)
	return text
}

func readText(d *index.Document, from, to int64) ([]byte, error) {
	from = max(from, 0)
	text := make([]byte, max(to-from, 0))
	n, err := d.ReadAt(text, from)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return text[:n], err
}

// nextLine returns where the line after the one at offset starts, or the document's size.
func (p *plain) nextLine(offset int64) int64 {
	for ; ; offset += contextStep {
		text := p.read(offset, offset+contextStep+1)
		if end := position.LineEnd(text, 0); end < min(len(text), contextStep) {
			if bytes.HasPrefix(text[end:], []byte("\r\n")) {
				end++
			}
			return offset + int64(end) + 1
		} else if len(text) <= contextStep {
			return offset + int64(len(text))
		}
	}
}

// lineStart returns where the line that holds the byte at offset starts.
func (p *plain) lineStart(offset int64) int64 {
	if offset > 0 && string(p.read(offset-1, offset+1)) == "\r\n" {
		offset--
	}
	for ; offset > 0 && p.err == nil; offset -= contextStep {
		text := p.read(offset-contextStep, offset)
		if start := position.LineStart(text, len(text)); start > 0 {
			return offset - int64(len(text)-start)
		}
	}
	return 0
}

func (p *plain) contextLine(line, start int64) {
	text := p.read(start, start+longestContextLine+1)
	text = text[:position.LineEnd(text, 0)]
	cut := ""
	if len(text) > longestContextLine {
		text = text[:position.StepBack(text, longestContextLine)]
		cut = ellipsis
	}
	if start == 0 {
		text = bytes.TrimPrefix(text, []byte(charset.BOM))
	}
	p.linePrefix(line, '-')
	p.text(string(text) + cut)
	_ = p.endLine() // Any error is kept in p.err.
}

// finishContext prints the context after the last match. It stops at the next match, which may be nil.
func (p *plain) finishContext(next *index.Match) {
	c := &p.context
	stop := int64(math.MaxInt64)
	same := next != nil && p.document != nil && next.Document.Path == p.document.Path
	c.horizon = math.MaxInt64
	if same {
		stop = next.Line
		c.horizon = next.Start
	}
	for ; c.owed > 0 && c.line+1 < stop && p.err == nil; c.owed-- {
		c.offset = p.nextLine(c.offset)
		if len(p.read(c.offset, c.offset+1)) == 0 {
			break
		}
		c.line++
		p.contextLine(c.line, c.offset)
	}
	if !same {
		*c = contextState{used: c.used && !p.Grouped}
	}
}

// beginContext prints the lines before a match, and notes how many must follow it.
func (p *plain) beginContext(m *index.Match) {
	if p.Before == 0 && p.After == 0 {
		return
	}
	c := &p.context
	c.horizon = m.Start
	first := max(m.Line-int64(min(p.Before, math.MaxInt32)), c.line+1)
	if c.used && (c.line == 0 || first > c.line+1) {
		p.bytes = append(p.bytes, "--\n"...)
	}
	if first < m.Line {
		start := p.lineStart(m.Start)
		for range m.Line - first {
			start = p.lineStart(start - 1)
		}
		for line := first; line < m.Line; line, start = line+1, p.nextLine(start) {
			p.contextLine(line, start)
		}
	}
	place := position.Place{Line: m.Line}
	inner := m.Text[:max(len(m.Text)-1, 0)] // A line end that closes the match belongs to the match's last line.
	if strings.HasSuffix(m.Text, "\r\n") {
		inner = inner[:len(inner)-1]
	}
	place.Advance([]byte(inner))
	if place.Line >= c.line {
		c.line = place.Line
		c.offset = max(m.End-1, m.Start)
		c.owed = p.After
		c.used = true
	}
}
